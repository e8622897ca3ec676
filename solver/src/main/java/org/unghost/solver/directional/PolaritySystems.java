package org.unghost.solver.directional;

import java.util.Arrays;
import org.unghost.solver.grid.Blur;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.grid.TileStore;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.model.Lattice;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.SetPhases;
import org.unghost.solver.unfold.SharedImage;

/**
 * The part of the step's cost that stays the same from step to step: for each set and polarity, a quadratic {@code u^H
 * N u - 2 Re(r^H u) + constant}, all times mu. N follows from the factors, and is quicker built than stored.
 *
 * <p>The images u keep only what is nonlinear of the polarity's phase. The phase of the smoothed image is taken out of
 * them too, so that they are smooth in phase as the S matrix wants.
 */
public final class PolaritySystems {
    /** In fields of view. */
    private static final double SMOOTHING = 1.0 / 24;

    /** Any finer, and the phase would follow the noise. */
    private static final double FINEST_SMOOTHING = 1.0 / 80;

    private final SharedImage start;
    private final Aliasing aliasing;
    private final int aliases;

    /** For each set and batch, the factors that take u to each group: {@code [group][alias]}. */
    private final TileStore factors;

    /** r as {@code [polarity][alias][real, imaginary]}, and then the constant. */
    private final TileStore rights;

    private final Stack images;
    private final double startingMisfit;

    /** The images are free of the polarity's phase in {@code removed}, and of the start's shots' phases. */
    public PolaritySystems(SharedImage start, PhaseMaps removed, Workspace workspace) {
        this.start = start;
        aliasing = start.aliasing();
        aliases = aliasing.aliases();
        int[] entries = storeEntries(aliasing);
        factors = aliasing.tiles(entries[0], workspace);
        rights = aliasing.tiles(entries[1], workspace);
        images = Stack.unwritten(workspace, 2 * aliasing.bands(), aliasing.rows(), aliasing.columns());
        double[] misfits = new double[aliasing.sets()];
        try (Workspace scope = workspace.nested()) {
            Stack smooth = smoothedImage(scope);
            PhaseMaps outside = start.phases().withPolarityOf(removed);
            scope.forEach(aliasing.sets(), own -> {
                SystemBuilder builder = new SystemBuilder(this, smooth, outside, own);
                return set -> misfits[set] = builder.build(set);
            });
        }
        startingMisfit = Arrays.stream(misfits).sum() / start.model().residualVariance();
    }

    /** Of the factors and the right-hand sides. */
    private static int[] storeEntries(Aliasing aliasing) {
        int aliases = aliasing.aliases();
        return new int[] {2 * aliasing.groups() * aliases, 4 * aliases + 1};
    }

    /** All that it holds for each set and batch, with both polarities' images and the smoothed one. */
    public static int entries(Aliasing aliasing) {
        return Arrays.stream(storeEntries(aliasing)).sum() + 3 * 2 * aliasing.aliases();
    }

    /** The first direction's coefficient, blurred. */
    private Stack smoothedImage(Workspace scope) {
        Stack smooth = Stack.unwritten(scope, aliasing.bands(), aliasing.rows(), aliasing.columns());
        int batches = aliasing.batches(scope).batches();
        scope.forEach(aliasing.sets(), own -> {
            SetRows rows = aliasing.rowsOf(smooth, own);
            Lanes entries = own.lanes(2 * aliases);

            ComplexTile first = ComplexTile.of(entries, 1, aliases);
            ComplexTile unfolds = SetPhases.folds(aliasing, own).row(0).conjugate();
            return set -> {
                for (int batch = 0; batch < batches; batch++) {
                    start.turned().load(set, batch, entries);
                    own.kernels().complex().multiply(first, unfolds, first);
                    rows.scatter(batch, first);
                }
                rows.write(set);
            };
        });
        Blur.apply(smooth, smoothing(aliasing.lattice()), scope);
        return smooth;
    }

    /** Partial Fourier rests on the phase, which is then taken as finely as the lines on both sides of the centre show it. */
    private static double smoothing(Lattice lattice) {
        int[] lines = lattice.train().acquiredLines();
        int centre = lattice.train().lines() / 2;
        int symmetric = Math.min(centre - lines[0], lines[lines.length - 1] - centre);
        return symmetric + lattice.period() >= centre
                ? SMOOTHING
                : Math.clamp(1 / (3.5 * Math.max(1, symmetric)), FINEST_SMOOTHING, SMOOTHING);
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
            GroupFactors groups = new GroupFactors(this, own);
            SetRows rows = aliasing.rowsOf(images, own);
            ComplexTile byAlias = groups.images().transposed();
            Lanes turned = start.newTile(own);
            ComplexTile first = start.view(turned).columns(0, aliases);
            return set -> {
                rows.read(set);
                for (int batch = 0; batch < batches; batch++) {
                    rows.gather(batch, byAlias);
                    groups.load(set, batch);
                    start.turned().load(set, batch, turned);
                    own.kernels().complex().copy(groups.turn(), first);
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

    TileStore rights() {
        return rights;
    }
}
