package org.unghost.solver.unfold;

import java.util.stream.IntStream;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * What a root-sum-of-squares image and the search for ghosts need of the {@link CoilImages}: the groups' mean in the
 * leading coils, and one real channel with the rest of the groups' mean energy. It takes that energy from inner products,
 * and so never forms a pixel's other coils.
 */
public final class CondensedImages {
    /** The leading virtual coils, which hold most of the signal. */
    private static final int LEADING = 3;

    /** One direction's {@code [group][alias]} of the image and of the residual, and its {@code [coil][alias]}. */
    private record Direction(
            ComplexTile turned,
            ComplexTile conjugates,
            ComplexTile residual,
            ComplexTile leading,
            ResidualShares.Sum shares) {}

    private final Aliasing aliasing;
    private final Kernels realKernels;
    private final ComplexKernels kernels;
    private final int batches;
    private final SetResidual residual;
    private final ComplexTile leadingResidual;
    private final ComplexTile alongDirections;
    private final SetPhases phases;
    private final SetPhases removedPhases;
    private final ComplexTile factors;
    private final ComplexTile unturns;
    private final ComplexTile unturnConjugates;
    private final ResidualShares shares;
    private final ResidualShares.Sum unturnedShares;
    private final ComplexTile unturnedWeights;
    private final Direction[] directions;
    private final Lanes sumEntries;
    private final ComplexTile sumOverGroups;
    private final ComplexTile sumForEachCoil;
    private final Lanes energies;
    private final ComplexTile energy;
    private final ComplexTile energyByGroup;
    private final ComplexTile energyByCoil;
    private final ComplexTile mean;
    private final ComplexTile meanConjugates;
    private final Lanes rest;
    private final ComplexTile pixels;
    private final SetRows rows;

    private CondensedImages(SharedImage image, PhaseMaps removed, double noise, Stack images, Workspace own) {
        aliasing = image.aliasing();
        int groups = aliasing.groups();
        int aliases = aliasing.aliases();
        realKernels = own.kernels();
        kernels = realKernels.complex();
        batches = aliasing.batches(own).batches();
        residual = new SetResidual(image, noise, own);
        leadingResidual = residual.residual().columns(0, LEADING).transposed();
        alongDirections = own.complex(groups, image.model().unknowns());
        phases = new SetPhases(aliasing, image.phases(), own);
        removedPhases = new SetPhases(aliasing, removed, own);
        factors = own.complex(groups, aliases);
        unturns = own.complex(groups, aliases);
        unturnConjugates = unturns.conjugate();
        shares = new ResidualShares(residual, factors, own);
        unturnedShares = shares.new Sum(unturns, own);
        unturnedWeights = unturnedShares.weights().transposed();
        directions = new Direction[image.model().directions()];
        for (int k = 0; k < directions.length; k++) {
            ComplexTile turned = residual.turned().columns(k * aliases, aliases);
            directions[k] = new Direction(
                    turned,
                    turned.conjugate(),
                    alongDirections.columns(k * aliases, aliases),
                    residual.directions()
                            .vectors()
                            .block(k * aliases, 0, aliases, LEADING)
                            .transposed(),
                    shares.new Sum(turned, own));
        }

        sumEntries = own.lanes(2 * aliases);
        sumOverGroups = ComplexTile.of(sumEntries, 1, aliases).repeated(groups, aliases);
        sumForEachCoil = ComplexTile.of(sumEntries, 1, aliases).repeated(LEADING, aliases);
        energies = own.lanes(2 * aliases);
        energy = ComplexTile.ofSplitParts(energies, 1, aliases);
        energyByGroup = energy.repeated(groups, aliases);
        energyByCoil = energy.repeated(LEADING, aliases);
        Lanes pixelEntries = own.lanes(2 * (LEADING + 1) * aliases);
        pixels = ComplexTile.ofSplitRows(pixelEntries, LEADING + 1, aliases).transposed();
        mean = pixels.columns(0, LEADING).transposed();
        meanConjugates = mean.conjugate();
        rest = pixelEntries.slice(2 * LEADING * aliases, aliases);
        rows = aliasing.rowsOf(images, own);
    }

    /** Whether every band goes back to its place by whole rows, without which there are none. */
    public static boolean suit(Aliasing aliasing) {
        return IntStream.range(0, aliasing.bands()).allMatch(aliasing::movesByWholeRows);
    }

    /** {@code [band][channel]}, of what {@link CoilImages#of} would give. It takes three coils or more. */
    public static Stack of(SharedImage image, PhaseMaps removed, double noise, Workspace workspace) {
        Aliasing aliasing = image.aliasing();
        Stack images =
                Stack.unwritten(workspace, aliasing.bands() * (LEADING + 1), aliasing.rows(), aliasing.columns());
        workspace.forEach(aliasing.sets(), own -> new CondensedImages(image, removed, noise, images, own)::write);
        return images;
    }

    private void write(int set) {
        phases.selectSet(set);
        removedPhases.selectSet(set);
        for (int batch = 0; batch < batches; batch++) {
            residual.find(set, batch);
            phases.write(batch, factors);
            removedPhases.write(batch, unturns);
            shares.prepare();
            findEnergy();
            findMean();
            kernels.multiply(-aliasing.groups(), meanConjugates, mean, 1, energyByCoil);
            realKernels.root(1f / aliasing.groups(), energies, rest);
            rows.scatter(batch, pixels);
        }
        rows.write(set, aliasing::roll);
    }

    /** Over all groups and coils. A pixel's directions are orthonormal. */
    private void findEnergy() {
        shares.findEnergies(energy, energyByGroup);
        kernels.product(residual.residual(), residual.directions().conjugates(), alongDirections);
        for (Direction direction : directions) {
            kernels.multiply(1, direction.conjugates, direction.turned, 1, energyByGroup);
            kernels.multiply(2, direction.shares.find(), direction.residual, 1, energyByGroup);
        }
    }

    private void findMean() {
        unturnedShares.find();
        kernels.product(leadingResidual, unturnedWeights, mean);
        float share = 1f / aliasing.groups();
        float keep = share;
        for (Direction direction : directions) {
            sumEntries.fill(0, sumEntries.count(), 0);
            kernels.multiply(1, unturnConjugates, direction.turned, 1, sumOverGroups);
            kernels.multiply(share, sumForEachCoil, direction.leading, keep, mean);
            keep = 1;
        }
    }
}
