package org.unghost.solver.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import org.unghost.solver.Fixtures;
import org.unghost.solver.SmallProblem;
import org.unghost.solver.SmallProblem.Pattern;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.FoldedSets;
import org.unghost.solver.unfold.PhaseBasis;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;

@PropertyDefaults(tries = 8)
class ObjectiveTest {
    @Property
    void theGradientIsTheSlopeOfTheCost(
            @ForAll @IntRange(min = 3, max = 6) int coils,
            @ForAll @IntRange(min = 1, max = 2) int shots,
            @ForAll @IntRange(min = 1, max = 2) int bands,
            @ForAll @IntRange(min = 1, max = 7) int order,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Projection projection = new SmallProblem(27, 24, coils, shots, Pattern.ACCELERATED, 2, seed)
                    .prepare(workspace)
                    .calibrated(bands, workspace)
                    .projection();
            CoilResidual cost = new CoilResidual(projection, Sites.forFit(projection.aliasing()), workspace);
            PhaseMaps phases = SmallProblem.randomPhases(projection.aliasing(), order, seed);
            cost.settle(phases);

            PhaseMaps gradient = new PhaseMaps(bands, shots);
            assertThat(cost.evaluate(phases, order, gradient)).isEqualTo(cost.lastValue());
            assertSlope(cost, phases, order);
        }
    }

    @Property
    void aSlicesOwnLinesCostWhatACopyOfThemDoes(
            @ForAll boolean coilsDecide, @ForAll @IntRange(min = 1, max = 2) int shots, @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            SmallProblem.Prepared problem = new SmallProblem(
                            27, 24, 4, shots, coilsDecide ? Pattern.ACCELERATED : Pattern.FULL, 2, seed)
                    .prepare(workspace);
            Evidence evidence = new Evidence(problem.data(), problem.calibrated(1, workspace), coilsDecide, workspace);
            Estimator estimator = new Estimator(Detail.QUADRATIC, null);
            var _ = Fixtures.onComputeThread(() -> estimator.next(evidence));
            LineCost cost = estimator.lineCost(evidence);
            Stack lines = problem.data().lines();
            Stack own = Stack.allocate(workspace, lines.channels(), lines.rows(), lines.columns());
            Stack ofCopy = own.copy(workspace);

            assertThat(cost.evaluateOwn(lines, own, workspace))
                    .isCloseTo(cost.evaluate(lines.copy(workspace), ofCopy, workspace), within(1e-6));
            assertThat(own.energy()).isPositive();
            assertThat(Fixtures.distance(own.data(), ofCopy.data())).isLessThan(1e-5);
        }
    }

    @Example
    void quasiNewtonCrossesACurvedValley() {
        double[] end = new double[2];
        var _ = new QuasiNewton(2, 1)
                .minimise(
                        (point, gradient) -> {
                            double off = point[1] - point[0] * point[0];
                            gradient[0] = 2 * (point[0] - 1) - 40 * point[0] * off;
                            gradient[1] = 20 * off;
                            return Math.pow(point[0] - 1, 2) + 10 * off * off;
                        },
                        end,
                        1e-7);
        assertThat(end).containsExactly(new double[] {1, 1}, within(1e-4));
    }

    @Property
    void theGradientIsTheSlopeOfTheEdges(
            @ForAll @IntRange(min = 1, max = 3) int coils,
            @ForAll @IntRange(min = 1, max = 3) int shots,
            @ForAll @IntRange(min = 1, max = 4) int order,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Measurements data = new SmallProblem(27, 24, coils, shots, Pattern.FULL, 1, seed)
                    .prepare(workspace)
                    .data();
            Aliasing aliasing = Aliasing.ofOneBand(data);
            PhaseMaps phases = new PhaseMaps(1, shots);
            phases.add(0.3, SmallProblem.randomPhases(aliasing, order, seed));

            assertSlope(
                    new ImagePrior(FoldedSets.of(data, aliasing, workspace), workspace).atScale(0.7), phases, order);
        }
    }

    private static void assertSlope(Objective cost, PhaseMaps phases, int order) {
        int shots = phases.shots();
        PhaseMaps gradient = new PhaseMaps(phases.bands(), shots);
        cost.evaluate(phases, order, gradient);
        double squared = 0;
        PhaseMaps direction = new PhaseMaps(phases.bands(), shots);
        for (int i = 0; i < phases.bands() * shots; i++) {
            for (PhaseBasis.Term term : PhaseBasis.terms(order)) {
                double slope = gradient.get(i / shots, i % shots, term);
                direction.add(i / shots, i % shots, term, slope);
                squared += slope * slope;
            }
        }
        double step = 0.005 / Math.sqrt(squared);
        phases.add(step, direction);
        double above = cost.evaluate(phases, order, gradient);
        phases.add(-2 * step, direction);
        assertThat((above - cost.evaluate(phases, order, gradient)) / (2 * step))
                .isCloseTo(squared, withinPercentage(3));
    }

    @Property
    void theErrorOfNoiseIsWhatRandomDataLeaves(
            @ForAll @IntRange(min = 4, max = 6) int coils,
            @ForAll @IntRange(min = 1, max = 2) int directions,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Projection projection = new SmallProblem(32, 48, coils, 1, Pattern.ACCELERATED, 2, seed)
                    .prepare(workspace)
                    .calibrated(1, workspace)
                    .projection();
            PhaseMaps phases = SmallProblem.randomPhases(projection.aliasing(), 2, seed);
            CoilResidual cost = CoilResidual.inFewSets(projection, directions, workspace);
            SplittableRandom random = new SplittableRandom(seed);
            int rounds = 40;
            double left = 0;
            for (int round = 0; round < rounds; round++) {
                fillWithUnitNoise(projection.data(), random, workspace);
                projection.renew(workspace);
                left += cost.errorOf(phases) / rounds;
            }
            assertThat(cost.errorOfNoise(phases)).isCloseTo(left, withinPercentage(3));
        }
    }

    private static void fillWithUnitNoise(FoldedSets data, SplittableRandom random, Workspace workspace) {
        Lanes tile = data.newTile(workspace);
        int batches = data.aliasing().batches(workspace).batches();
        for (int i = 0; i < data.aliasing().sets() * batches; i++) {
            for (int at = 0; at < tile.floats(); at++) {
                tile.data()[tile.at(0) + at] = (float) random.nextGaussian(0, Math.sqrt(0.5));
            }
            data.tiles().save(i / batches, i % batches, tile);
        }
    }

    @Example
    void aFurtherDirectionThatTakesUpNoiseAloneIsDropped() {
        try (Workspace workspace = Fixtures.workspace()) {
            SmallProblem.Prepared problem =
                    new SmallProblem(64, 64, 6, 1, Pattern.ACCELERATED, 1, 1).prepare(workspace);
            CalibratedFrame frame = problem.calibrated(1, workspace);
            Projection projection = frame.projection();

            PhaseMaps phases = Fixtures.onComputeThread(() -> new Estimator(Detail.SMOOTH, null)
                    .next(new Evidence(problem.data(), frame, true, workspace))
                    .phases());

            assertThat(projection.model().directions()).isEqualTo(1);
            double alone = CoilResidual.besideFirstDirection(projection, phases, workspace);
            frame.calibration().widen(projection, workspace);
            CoilResidual both = CoilResidual.inFewSets(projection, 2, workspace);
            assertThat(alone)
                    .as("what the first leaves, of which the second takes a fair share")
                    .isGreaterThan(1.04 * both.errorOf(phases));
        }
    }
}
