package org.unghost.solver.unfold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.unghost.bindings.Blas;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.bindings.Lapack;
import org.unghost.solver.Fixtures;
import org.unghost.solver.SmallProblem;
import org.unghost.solver.SmallProblem.Pattern;
import org.unghost.solver.combine.Combiner;
import org.unghost.solver.estimate.CalibratedFrame;
import org.unghost.solver.estimate.FittedCalibration;
import org.unghost.solver.field.Field;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/** The solver in few directions against plain twins: LAPACK pixel by pixel, and the model written out. */
@PropertyDefaults(tries = 6)
class UnfoldingTest {
    @Property
    void theFirstDirectionIsTheFieldsLowestEigenvector(
            @ForAll @IntRange(min = 3, max = 7) int coils, @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            SmallProblem.Prepared prepared =
                    new SmallProblem(27, 24, coils, 1, Pattern.FULL, 2, seed).prepare(workspace);
            double shift = 0.13;
            Directions directions =
                    new Directions(new CoilModel.Shape(2, coils), new DirectionStore.Layout(1, 1, 24, 27), workspace);
            directions.find(0, prepared.band(), shift, workspace);
            Field field = prepared.calibration().field(workspace);
            Lanes found = workspace.lanes(2 * (coils + 1));
            int compared = 0;
            for (int pixel = 0; pixel < 24 * 27; pixel += 5) {
                ComplexMatrix vectors = ComplexMatrix.allocate(workspace, coils, coils);
                double y = Columns.position(pixel / 27, 24) - shift;
                double x = Columns.position(pixel % 27, 27);
                for (int i = 0; i < coils * coils; i++) {
                    int row = i / coils;
                    vectors.set(row, i % coils, (float) field.valueAt(row, i % coils, y, x), (float)
                            field.valueAt(coils + row, i % coils, y, x));
                }
                float[] values = Fixtures.onComputeThread(() -> Lapack.eigen(vectors));
                if (values[0] < 0.02 * values[1]) {
                    directions.store().load(0, pixel / 27, pixel % 27 / found.width(), 0, found);
                    int lane = pixel % 27 % found.width();
                    double real = 0;
                    double imaginary = 0;
                    for (int c = 0; c < coils; c++) {
                        real += found.get(2 * c, lane) * vectors.re(c, 0)
                                + found.get(2 * c + 1, lane) * vectors.im(c, 0);
                        imaginary += found.get(2 * c + 1, lane) * vectors.re(c, 0)
                                - found.get(2 * c, lane) * vectors.im(c, 0);
                    }
                    assertThat(Math.hypot(real, imaginary)).isCloseTo(1, within(1e-3));
                    double odds = (values[0] + 1e-4) / (1 - values[0]);
                    assertThat((double) found.get(2 * coils, lane))
                            .isCloseTo(odds * (1 + 4 * odds), withinPercentage(5));
                    compared++;
                }
            }
            assertThat(compared).isGreaterThan(20);
        }
    }

    @Property
    void theSharedImageMinimisesItsCostWrittenOut(
            @ForAll @IntRange(min = 2, max = 6) int coils,
            @ForAll @IntRange(min = 1, max = 2) int shots,
            @ForAll @IntRange(min = 1, max = 3) int bands,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Projection projection = new SmallProblem(21, 24, coils, shots, Pattern.FULL, 2, seed)
                    .prepare(workspace)
                    .calibrated(bands, workspace)
                    .projection();
            Aliasing aliasing = projection.aliasing();
            PhaseMaps phases = SmallProblem.randomPhases(aliasing, 5, seed);
            SetSystem system = new SetSystem(projection, phases, aliasing.groups(), 2, workspace);
            system.selectSet(1);
            system.prepare(0);
            system.apply();

            double least = writtenOut(projection, phases, system.solution(), workspace);
            assertThat((double) system.cost().get(0, 3)).isCloseTo(least, withinPercentage(1));
            for (int unknown = 0; unknown < system.solution().columns(); unknown++) {
                float real = system.solution().real(0, unknown, 3);
                float imaginary = system.solution().imaginary(0, unknown, 3);
                for (int quarter = 0; quarter < 4; quarter++) {
                    double step = 0.05 * Math.sqrt(least);
                    system.solution()
                            .set(0, unknown, 3, (float) (real + step * Math.cos(quarter * Math.PI / 2)), (float)
                                    (imaginary + step * Math.sin(quarter * Math.PI / 2)));
                    assertThat(writtenOut(projection, phases, system.solution(), workspace))
                            .isGreaterThan(least);
                }
                system.solution().set(0, unknown, 3, real, imaginary);
            }
        }
    }

    /** The cost of set 1 in column 3, in double precision and coil by coil. */
    private static double writtenOut(Projection projection, PhaseMaps phases, ComplexTile m, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            CoilModel model = projection.model();
            Aliasing aliasing = model.aliasing();
            SetDirections directions = new SetDirections(model, 2, scope);
            directions.load(1, 0);
            Lanes tile = projection.data().newTile(scope);
            projection.data().tiles().load(1, 0, tile);
            ComplexTile z = projection.data().view(tile);
            double cost = 0;
            for (int n = 0; n < m.columns(); n++) {
                cost += model.residualVariance()
                        * directions.prices().real(n, 0, 3)
                        * (Math.pow(m.real(0, n, 3), 2) + Math.pow(m.imaginary(0, n, 3), 2));
            }
            for (int group = 0; group < aliasing.groups(); group++) {
                for (int coil = 0; coil < model.coils(); coil++) {
                    double real = z.real(group, coil, 3);
                    double imaginary = z.imaginary(group, coil, 3);
                    for (int n = 0; n < m.columns(); n++) {
                        ComplexTile e = directions.vectors();
                        double length = Math.hypot(m.real(0, n, 3), m.imaginary(0, n, 3))
                                * Math.hypot(e.real(n, coil, 3), e.imaginary(n, coil, 3));
                        double angle = angle(aliasing, phases, group, n % aliasing.aliases())
                                + Math.atan2(m.imaginary(0, n, 3), m.real(0, n, 3))
                                + Math.atan2(e.imaginary(n, coil, 3), e.real(n, coil, 3));
                        real -= length * Math.cos(angle);
                        imaginary -= length * Math.sin(angle);
                    }
                    cost += real * real + imaginary * imaginary;
                }
            }
            return cost;
        }
    }

    private static double angle(Aliasing aliasing, PhaseMaps phases, int group, int alias) {
        int band = aliasing.band(alias);
        double angle = aliasing.foldAngle(group, alias);
        for (int map = 0; map < phases.shots(); map++) {
            for (PhaseBasis.Term term : PhaseMaps.acts(map, group) ? PhaseBasis.terms(5) : List.<PhaseBasis.Term>of()) {
                angle += phases.get(band, map, term)
                        * PhaseBasis.value(term.y(), aliasing.position(band, aliasing.row(1, alias)))
                        * PhaseBasis.value(term.x(), Columns.position(3, aliasing.columns()));
            }
        }
        return angle;
    }

    @Property
    void coilImagesKeepTheMeasuredLines(
            @ForAll SmallProblem.Pattern pattern, @ForAll boolean noisy, @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            var problem = new SmallProblem(21, 24, 4, 2, pattern, 2, seed).prepare(workspace);
            CalibratedFrame frame = problem.calibrated(1, workspace);
            PhaseMaps phases = SmallProblem.randomPhases(frame.projection().aliasing(), 3, seed);
            Stack images = CoilImages.of(
                    SharedImage.solve(frame.projection(), phases, workspace),
                    new PhaseMaps(1, 2),
                    noisy ? 1e-4 : 0,
                    workspace);
            Stack imposed = images.copy(workspace);
            problem.data().imposeOn(imposed, workspace);
            double distance = Fixtures.distance(images.data(), imposed.data());
            // Lines off the pattern are left to the caller.
            assertThat(distance < 1e-4).as("%s", distance).isEqualTo(pattern != Pattern.EXTRA_LINES);
        }
    }

    @Test
    void aModelThatUsesItsFirstDirectionAloneUnfoldsAsOneThatHasNoOther() {
        try (Workspace workspace = Fixtures.workspace()) {
            SmallProblem.Prepared problem =
                    new SmallProblem(18, 20, 3, 1, SmallProblem.Pattern.FULL, 1, 5).prepare(workspace);
            Projection narrowed = problem.calibrated(1, workspace).projection();
            Aliasing aliasing = narrowed.aliasing();
            PhaseMaps phases = SmallProblem.randomPhases(aliasing, 2, 5);
            Stack withBoth = CoilImages.ofShared(narrowed, phases, workspace);
            narrowed.model().use(1, workspace);
            narrowed.renew(workspace);
            CoilModel single =
                    new FittedCalibration(aliasing, List.of(problem.band()), 1, workspace, workspace).model();
            Stack expected = CoilImages.ofShared(new Projection(single, narrowed.data(), workspace), phases, workspace);
            assertThat(Fixtures.distance(
                            CoilImages.ofShared(narrowed, phases, workspace).data(), expected.data()))
                    .isLessThan(1e-5);
            assertThat(Fixtures.distance(withBoth.data(), expected.data())).isGreaterThan(1e-4);
        }
    }

    @Property(tries = 12)
    void condensedImagesHoldTheCoilImagesEnergyAndTheirMeanInTheLeadingCoils(
            @ForAll @IntRange(min = 3, max = 6) int coils,
            @ForAll @IntRange(min = 1, max = 2) int shots,
            @ForAll boolean oneDirection,
            @ForAll boolean noisy,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Projection projection = new SmallProblem(21, 24, coils, shots, Pattern.FULL, 2, seed)
                    .prepare(workspace)
                    .calibrated(1, workspace)
                    .projection();
            projection.model().use(oneDirection ? 1 : 2, workspace);
            projection.renew(workspace);
            int groups = 2 * shots;
            SharedImage image =
                    SharedImage.solve(projection, SmallProblem.randomPhases(projection.aliasing(), 3, seed), workspace);
            PhaseMaps removed = SmallProblem.randomPhases(projection.aliasing(), 0, seed + 1);
            double noise = noisy ? 1e-4 : 0;
            Stack full = CoilImages.of(image, removed, noise, workspace);

            Stack condensed = CondensedImages.of(image, removed, noise, workspace);

            Stack mean = Stack.allocate(workspace, 3, full.rows(), full.columns());
            for (int group = 0; group < groups; group++) {
                Blas.addScaled(1f / groups, full.slice(group * coils, 3).data(), mean.data());
            }
            assertThat(Fixtures.distance(condensed.slice(0, 3).data(), mean.data()))
                    .isLessThan(1e-4);
            assertThat(Fixtures.distance(
                            Combiner.rootSumOfSquares(condensed, 1, workspace).data(),
                            Combiner.rootSumOfSquares(full, groups, workspace).data()))
                    .isLessThan(1e-4);
        }
    }
}
