package org.unghost.solver.unfold;

import java.util.Arrays;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.runtime.Workspace;

/**
 * The coil images of every band and group. To the unfolded image they add the residual, so that they keep the measured
 * lines and nothing measured is thrown away. As far as it is noise, each group spreads its own evenly over the set. The
 * rest is signal that the model lacks, which the groups share as they do the image: spread evenly, it would draw the
 * object's outline on its aliases.
 */
public final class CoilImages {
    /** The views of one pixel of a set. */
    private record Pixel(
            ComplexTile turned, ComplexTile directions, ComplexTile factors, ComplexTile shared, ComplexTile unturns) {}

    private final Aliasing aliasing;
    private final ComplexKernels kernels;
    private final int batches;
    private final SetResidual residual;
    private final ComplexTile residualByCoil;
    private final SetPhases phases;
    private final SetPhases removedPhases;
    private final SetRows rows;
    private final ComplexTile factors;
    private final ComplexTile conjugatesByAlias;
    private final ComplexTile unturns;
    private final ComplexTile shared;
    private final ComplexTile sharedByCoil;
    private final ComplexTile share;
    private final ComplexTile pixel;
    private final Pixel[] pixels;

    private CoilImages(SharedImage image, PhaseMaps removed, double noise, Stack images, Workspace own) {
        aliasing = image.aliasing();
        int groups = aliasing.groups();
        int aliases = aliasing.aliases();
        int coils = image.model().coils();
        kernels = own.kernels().complex();
        batches = aliasing.batches(own).batches();
        residual = new SetResidual(image, noise, own);
        residualByCoil = residual.residual().transposed();
        phases = new SetPhases(aliasing, image.phases(), own);
        removedPhases = new SetPhases(aliasing, removed, own);
        rows = aliasing.rowsOf(images, own);
        factors = own.complex(groups, aliases);
        conjugatesByAlias = factors.transposed().conjugate();
        unturns = own.complex(groups, aliases);
        shared = own.complex(aliases, coils);
        sharedByCoil = shared.transposed();
        share = residual.share().repeated(aliases, coils);
        pixel = own.complex(groups, coils);
        pixels = new Pixel[aliases];
        Arrays.setAll(
                pixels,
                alias -> new Pixel(
                        residual.turned()
                                .transposed()
                                .everyNthRow(alias, aliases)
                                .transposed(),
                        residual.directions()
                                .vectors()
                                .everyNthRow(alias, aliases)
                                .transposed(),
                        factors.columns(alias, 1).repeated(groups, coils),
                        shared.row(alias).repeated(groups, coils),
                        unturns.columns(alias, 1).repeated(groups, coils).conjugate()));
    }

    /**
     * {@code [band][group][coil]} on the lattice's grid, each band in its own place, less the phases {@code removed}.
     *
     * @param noise the energy that noise alone leaves of a set, or 0 to share all
     */
    public static Stack of(SharedImage image, PhaseMaps removed, double noise, Workspace workspace) {
        Aliasing aliasing = image.aliasing();
        int channels = aliasing.groups() * image.model().coils();
        Stack images = Stack.unwritten(workspace, aliasing.bands() * channels, aliasing.rows(), aliasing.columns());
        workspace.forEach(aliasing.sets(), own -> new CoilImages(image, removed, noise, images, own)::write);
        for (int band = 0; band < aliasing.bands(); band++) {
            if (!aliasing.movesByWholeRows(band)) {
                Fourier.moveAlongPhase(
                        images.slice(band * channels, channels),
                        aliasing.roll(band) - aliasing.shiftInRows(band),
                        workspace);
            }
        }
        return images;
    }

    /** Those of the one image that these phases give, with the phases left in. */
    public static Stack ofShared(Projection projection, PhaseMaps phases, Workspace workspace) {
        return of(
                SharedImage.solve(projection, phases, workspace),
                new PhaseMaps(phases.bands(), phases.shots()),
                0,
                workspace);
    }

    private void write(int set) {
        phases.selectSet(set);
        removedPhases.selectSet(set);
        for (int batch = 0; batch < batches; batch++) {
            residual.find(set, batch);
            phases.write(batch, factors);
            removedPhases.write(batch, unturns);
            kernels.product(conjugatesByAlias, residualByCoil, shared);
            kernels.multiply(shared, share, shared);
            kernels.product(factors, sharedByCoil, pixel);
            kernels.add(-1, pixel, 1, residual.residual());
            for (int alias = 0; alias < pixels.length; alias++) {
                Pixel views = pixels[alias];
                kernels.product(views.turned, views.directions, pixel);
                kernels.multiply(1, views.factors, views.shared, 1, pixel);
                kernels.add(1f / pixels.length, residual.residual(), 1, pixel);
                kernels.multiply(pixel, views.unturns, pixel);
                rows.scatter(alias, batch, pixel);
            }
        }
        rows.write(set, aliasing::roll);
    }
}
