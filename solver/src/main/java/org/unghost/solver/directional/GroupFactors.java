package org.unghost.solver.directional;

import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/** One thread's factors between the polarities' images u and what each group sees of them, for a set and a batch. */
final class GroupFactors {
    private record Side(
            ComplexTile factors, ComplexTile conjugates, ComplexTile seen, ComplexTile image, ComplexTile right) {}

    private final PolaritySystems systems;
    private final ComplexKernels kernels;
    private final Lanes factorEntries;
    private final ComplexTile factors;
    private final Lanes seenEntries;
    private final ComplexTile seen;
    private final ComplexTile images;
    private final Lanes rightEntries;
    private final ComplexTile right;
    private final Lanes constant;
    private final Side[] sides = new Side[2];

    GroupFactors(PolaritySystems systems, Workspace workspace) {
        this.systems = systems;
        kernels = workspace.kernels().complex();
        int groups = systems.aliasing().groups();
        int aliases = systems.aliasing().aliases();
        factorEntries = workspace.lanes(2 * groups * aliases);
        factors = ComplexTile.of(factorEntries, groups, aliases);
        seenEntries = workspace.lanes(2 * groups * aliases);
        seen = ComplexTile.of(seenEntries, groups, aliases);
        images = workspace.complex(2, aliases);
        rightEntries = workspace.lanes(4 * aliases + 1);
        right = ComplexTile.of(rightEntries, 2, aliases);
        constant = rightEntries.slice(4 * aliases, 1);
        for (int polarity = 0; polarity < 2; polarity++) {
            ComplexTile own = factors.everyNthRow(polarity, 2);
            sides[polarity] = new Side(
                    own,
                    own.conjugate(),
                    seen.everyNthRow(polarity, 2),
                    images.row(polarity).repeated(groups / 2, aliases),
                    right.row(polarity).repeated(groups / 2, aliases));
        }
    }

    /** {@code [group][alias]}. */
    ComplexTile factors() {
        return factors;
    }

    void load(int set, int batch) {
        systems.factors().load(set, batch, factorEntries);
    }

    void save(int set, int batch) {
        systems.factors().save(set, batch, factorEntries);
    }

    /** Room for u, as {@code [polarity][alias]}. */
    ComplexTile images() {
        return images;
    }

    /** Room for what the groups see, as {@code [group][alias]}. */
    ComplexTile seen() {
        return seen;
    }

    Lanes seenEntries() {
        return seenEntries;
    }

    /** Takes {@link #images} to {@link #seen}, which it returns. */
    ComplexTile turn() {
        for (Side side : sides) {
            kernels.multiply(side.image, side.factors, side.seen);
        }
        return seen;
    }

    /** The adjoint of {@link #turn}. Its result, {@code [polarity][alias]}, is valid until the next call. */
    ComplexTile turnBack() {
        rightEntries.fill(0, rightEntries.count() - 1, 0);
        for (Side side : sides) {
            kernels.multiply(1, side.seen, side.conjugates, 1, side.right);
        }
        return right;
    }

    /** Room for the constant of a set's quadratic. */
    Lanes constant() {
        return constant;
    }

    /** Stores the constant, and r for the data whose part along the first direction is in {@link #seen}. */
    void saveRight(int set, int batch) {
        turnBack();
        systems.rights().save(set, batch, rightEntries);
    }
}
