package org.unghost.solver.unfold;

import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/** One thread's copy of what a {@link SharedImage} leaves of a set's data in the coils, for a batch of columns. */
final class SetResidual {
    private final SharedImage image;
    private final Kernels kernels;
    private final SetDirections directions;
    private final ComplexTile directionsByCoil;
    private final ComplexTile turned;
    private final Lanes turnedEntries;
    private final Lanes entries;
    private final ComplexTile residual;
    private final ComplexTile explained;
    private final Lanes noise;
    private final Lanes excess;
    private final Lanes roots;
    private final Lanes noiseRoot;
    private final Lanes excessRoot;
    private final Lanes shareEntries;
    private final Lanes realShare;
    private final ComplexTile share;

    /** For noise that leaves so much energy of a set. */
    SetResidual(SharedImage image, double noiseEnergy, Workspace own) {
        this.image = image;
        kernels = own.kernels();
        directions = new SetDirections(image.model(), image.model().directions(), own);
        directionsByCoil = directions.vectors().transposed();
        turnedEntries = image.newTile(own);
        turned = image.view(turnedEntries);
        FoldedSets data = image.projection().data();
        entries = data.newTile(own);
        residual = data.view(entries);
        explained = own.complex(residual.rows(), residual.columns());
        noise = own.lanes(1);
        noise.fill(0, 1, (float) noiseEnergy);
        excess = own.lanes(1);
        roots = own.lanes(2);
        noiseRoot = roots.slice(0, 1);
        excessRoot = roots.slice(1, 1);
        shareEntries = own.lanes(2);
        realShare = shareEntries.slice(0, 1);
        share = ComplexTile.of(shareEntries, 1, 1);
    }

    void find(int set, int batch) {
        directions.load(set, batch);
        image.turned().load(set, batch, turnedEntries);
        image.projection().data().tiles().load(set, batch, entries);
        kernels.complex().product(turned, directionsByCoil, explained);
        kernels.complex().add(-1, explained, 1, residual);
        findShare();
    }

    /** Noise is {@code min(1, sqrt(noise / energy))} of the residual, which begins the unit vector along these roots. */
    private void findShare() {
        kernels.combine(entries, entries, excess);
        kernels.addScaled(-1, noise, excess);
        kernels.root(1, noise, noiseRoot);
        kernels.root(1, excess, excessRoot);
        kernels.normalise(roots, excess);
        float ofSignal = 1 / image.model().residualVariance();
        realShare.fill(0, 1, ofSignal);
        kernels.addScaled(-ofSignal, noiseRoot, realShare);
    }

    SetDirections directions() {
        return directions;
    }

    /** What each group sees of each unknown. */
    ComplexTile turned() {
        return turned;
    }

    /** {@code [group][coil]}. The caller may change it. */
    ComplexTile residual() {
        return residual;
    }

    /** One entry: how much of the groups' summed residual each pixel takes as signal that they share. */
    ComplexTile share() {
        return share;
    }
}
