package org.unghost.solver.directional;

import java.util.Arrays;
import org.unghost.solver.grid.Blur;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.grid.TileStore;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.SymmetricTile;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.CoilModel;
import org.unghost.solver.unfold.NormalEquations;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.SetPhases;
import org.unghost.solver.unfold.SetRows;
import org.unghost.solver.unfold.SharedImage;
import org.unghost.solver.work.Workspace;

/**
 * The part of the step's cost that stays the same from step to step: for each set and polarity, a quadratic {@code u^H
 * N u - 2 Re(r^H u) + constant}, all times mu.
 *
 * <p>The images u keep only what is nonlinear of the polarity's phase. The phase of the smoothed image is taken out of
 * them too, so that they are smooth in phase as the S matrix wants.
 */
public final class PolaritySystems {
    /** In fields of view. */
    private static final double SMOOTHING = 1.0 / 24;

    private final SharedImage start;
    private final Aliasing aliasing;
    private final int aliases;

    /** For each set and batch, the factors that take u to each group: {@code [group][alias]}. */
    private final TileStore factors;

    /** N, as the lower triangle of each polarity's real form. */
    private final TileStore matrices;

    /** r as {@code [polarity][alias][real, imaginary]}, and then the constant. */
    private final TileStore rights;

    private final Stack images;
    private final double startingMisfit;

    /** {@code linear} holds the straight lines nearest to the start's phases. */
    public PolaritySystems(SharedImage start, PhaseMaps linear, Workspace workspace) {
        this.start = start;
        aliasing = start.aliasing();
        aliases = aliasing.aliases();
        int batches = aliasing.batches(workspace).batches();
        factors = new TileStore(aliasing.sets(), batches, 2 * aliasing.groups() * aliases, workspace);
        matrices = new TileStore(aliasing.sets(), batches, 2 * SymmetricTile.triangle(2 * aliases), workspace);
        rights = new TileStore(aliasing.sets(), batches, 4 * aliases + 1, workspace);
        images = Stack.allocate(workspace, 2 * aliasing.bands(), aliasing.rows(), aliasing.columns());
        double[] misfits = new double[aliasing.sets()];
        try (Workspace scope = workspace.nested()) {
            Stack smooth = smoothedImage(scope);
            PhaseMaps outside = start.phases().withPolarityOf(linear);
            scope.forEach(aliasing.sets(), own -> {
                Builder builder = new Builder(smooth, outside, own);
                return set -> misfits[set] = builder.build(set);
            });
        }
        startingMisfit = Arrays.stream(misfits).sum() / start.model().residualVariance();
    }

    /** The first direction's coefficient, blurred. */
    private Stack smoothedImage(Workspace scope) {
        Stack smooth = Stack.allocate(scope, aliasing.bands(), aliasing.rows(), aliasing.columns());
        int batches = aliasing.batches(scope).batches();
        scope.forEach(aliasing.sets(), own -> {
            SetRows rows = new SetRows(aliasing, smooth, 1, own);
            Lanes entries = own.lanes(2 * aliases);
            Lanes[] pixels = entries.split(aliases);
            ComplexTile first = ComplexTile.of(entries, 1, aliases);
            ComplexTile unfolds = SetPhases.folds(aliasing, own).row(0).conjugate();
            return set -> {
                for (int batch = 0; batch < batches; batch++) {
                    start.turned().load(set, batch, entries);
                    own.kernels().complex().multiply(first, unfolds, first);
                    for (int alias = 0; alias < aliases; alias++) {
                        rows.scatter(alias, batch, pixels[alias]);
                    }
                }
                rows.write(set);
            };
        });
        Blur.apply(smooth, SMOOTHING, scope);
        return smooth;
    }

    public Aliasing aliasing() {
        return aliasing;
    }

    /** u as the start has it, with each polarity's share of the residual: {@code [band][polarity]}. */
    public Stack images() {
        return images;
    }

    /** Makes the start's image the one that these u give. */
    public void writeBack(Workspace workspace) {
        int batches = aliasing.batches(workspace).batches();
        workspace.forEach(aliasing.sets(), own -> {
            SetOperator operator = new SetOperator(this, own);
            SetRows rows = new SetRows(aliasing, images, 1, own);
            Lanes pixels = own.lanes(4 * aliases);
            Lanes[] byAlias = pixels.split(aliases);
            ComplexTile byPolarity = ComplexTile.of(pixels, aliases, 2).transposed();
            Lanes turned = start.newTile(own);
            ComplexTile first = start.view(turned).columns(0, aliases);
            return set -> {
                rows.read(set);
                for (int batch = 0; batch < batches; batch++) {
                    for (int alias = 0; alias < aliases; alias++) {
                        rows.gather(alias, batch, byAlias[alias]);
                    }
                    operator.loadFactors(set, batch);
                    start.turned().load(set, batch, turned);
                    own.kernels().complex().copy(operator.turn(byPolarity), first);
                    start.turned().save(set, batch, turned);
                }
            };
        });
    }

    double startingMisfit() {
        return startingMisfit;
    }

    SharedImage start() {
        return start;
    }

    TileStore factors() {
        return factors;
    }

    TileStore matrices() {
        return matrices;
    }

    TileStore rights() {
        return rights;
    }

    private final class Builder {
        private final ComplexKernels kernels;
        private final int batches;
        private final SetOperator operator;
        private final SetPhases phases;
        private final SetRows smoothRows;
        private final SetRows imageRows;
        private final Lanes smoothEntries;
        private final Lanes[] smoothPixels;
        private final ComplexTile smoothForEachGroup;
        private final Lanes overlapEntries;
        private final NormalEquations[] polarities = new NormalEquations[2];
        private final Lanes matrixEntries;
        private final ComplexTile[][] realRows = new ComplexTile[2][2 * aliases];
        private final ComplexTile[][] complexRows = new ComplexTile[2][2 * aliases];
        private final Lanes imageEntries;
        private final Lanes[] imagePixels;
        private final ComplexTile[] image = new ComplexTile[2];
        private final ComplexTile left;
        private final ComplexTile prices;
        private final ComplexTile product;

        Builder(Stack smooth, PhaseMaps outside, Workspace own) {
            CoilModel model = start.model();
            kernels = own.kernels().complex();
            batches = aliasing.batches(own).batches();
            operator = new SetOperator(PolaritySystems.this, own);
            phases = new SetPhases(aliasing, outside, own);
            smoothRows = new SetRows(aliasing, smooth, 1, own);
            imageRows = new SetRows(aliasing, images, 1, own);
            smoothEntries = own.lanes(2 * aliases);
            smoothPixels = smoothEntries.split(aliases);
            smoothForEachGroup = ComplexTile.of(smoothEntries, 1, aliases).repeated(aliasing.groups(), aliases);
            overlapEntries = own.lanes(2 * aliases * (model.unknowns() + 1));
            ComplexTile overlaps = ComplexTile.of(overlapEntries, aliases, model.unknowns() + 1);
            prices = overlaps.columns(model.unknowns(), 1).transposed();
            int triangle = SymmetricTile.triangle(2 * aliases);
            matrixEntries = own.lanes(2 * triangle + 1);
            imageEntries = own.lanes(4 * aliases);
            imagePixels = imageEntries.split(aliases);
            for (int polarity = 0; polarity < 2; polarity++) {
                ComplexTile ownFactors = operator.factors().everyNthRow(polarity, 2);
                polarities[polarity] = new NormalEquations(model, overlaps, ownFactors, ownFactors, own);
                image[polarity] =
                        ComplexTile.of(imageEntries, aliases, 2).transposed().row(polarity);
                for (int row = 0; row < 2 * aliases; row++) {
                    // A real part's row is (re, -im) and an imaginary part's (im, re). The former overruns by one
                    // entry, which the next row writes.
                    int length = row / 2 + 1;
                    Lanes target = matrixEntries.slice(polarity * triangle + SymmetricTile.triangle(row), 2 * length);
                    ComplexTile source = polarities[polarity].matrix().block(row / 2, 0, 1, length);
                    realRows[polarity][row] = ComplexTile.of(target, 1, length);
                    complexRows[polarity][row] = row % 2 == 0 ? source.conjugate() : source.swapped();
                }
            }
            left = own.complex(1, aliases);
            product = own.complex(1, 1);
        }

        /** Returns the set's misfit at the starting images, times mu. */
        double build(int set) {
            double misfit = 0;
            phases.selectSet(set);
            smoothRows.read(set);
            for (int batch = 0; batch < batches; batch++) {
                findFactors(batch);
                operator.saveFactors(set, batch);
                operator.loadData(set, batch);
                misfit += operator.saveRight(set, batch);
                start.model().loadOverlaps(set, batch, overlapEntries);
                for (int polarity = 0; polarity < 2; polarity++) {
                    polarities[polarity].buildMatrix(aliasing.shots());
                    for (int row = 0; row < 2 * aliases; row++) {
                        kernels.copy(complexRows[polarity][row], realRows[polarity][row]);
                    }
                    misfit += findImage(polarity);
                }
                matrices.save(set, batch, matrixEntries.slice(0, matrixEntries.count() - 1));
                for (int alias = 0; alias < aliases; alias++) {
                    imageRows.scatter(alias, batch, imagePixels[alias]);
                }
            }
            imageRows.write(set);
            return misfit;
        }

        private void findFactors(int batch) {
            for (int alias = 0; alias < aliases; alias++) {
                smoothRows.gather(alias, batch, smoothPixels[alias]);
                toUnitLength(smoothPixels[alias]);
            }
            phases.write(batch, operator.factors());
            kernels.multiply(operator.factors(), smoothForEachGroup, operator.factors());
        }

        private static void toUnitLength(Lanes pixel) {
            for (int lane = 0; lane < pixel.width(); lane++) {
                double real = pixel.get(0, lane);
                double imaginary = pixel.get(1, lane);
                double length = Math.sqrt(real * real + imaginary * imaginary);
                pixel.set(0, lane, length > 0 ? (float) (real / length) : 1);
                pixel.set(1, lane, length > 0 ? (float) (imaginary / length) : 0);
            }
        }

        /** Writes a polarity's starting image, and returns {@code u^H N u - 2 Re(r^H u)}. */
        private double findImage(int polarity) {
            ComplexTile u = image[polarity];
            ComplexTile matrix = polarities[polarity].matrix();
            ComplexTile right = operator.right().row(polarity);
            kernels.multiply(
                    operator.firstDirection().row(polarity),
                    operator.factors().row(polarity).conjugate(),
                    u);
            kernels.product(u, matrix, left);
            kernels.add(1, right, -1, left);
            // The gradient also holds the price, which must not count as a residual.
            kernels.multiply(aliasing.shots() * start.model().residualVariance(), prices, u, 1, left);
            kernels.add(1f / (aliasing.shots() * aliases), left, 1, u);
            kernels.product(u, matrix, left);
            kernels.add(-2, right, 1, left);
            kernels.product(left, u.conjugate(), product);
            double sum = 0;
            for (int lane = 0; lane < imageEntries.width(); lane++) {
                sum += product.real(0, 0, lane);
            }
            return sum;
        }
    }
}
