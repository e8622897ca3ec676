package org.unghost.solver.unfold;

import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * How {@link CoilImages} deal out the residuals r of a set's groups, as weights that need no coils. With the factors b,
 * pixel j of group g gets {@code w_gj = b_gj q_j + l_g}: the shared part {@code q_j = sum over h of S_hj r_h}, and the even
 * part {@code l_g = sum over h of M_gh r_h}.
 */
final class ResidualShares {
    private final ComplexKernels kernels;
    private final int groups;
    private final int aliases;
    private final ComplexTile factors;
    private final ComplexTile conjugates;
    private final ComplexTile share;
    private final ComplexTile shared;
    private final ComplexTile sharedByAlias;
    private final ComplexTile even;
    private final ComplexTile evenByResidual;
    private final ComplexTile evenConjugates;
    private final ComplexTile evenDiagonal;
    private final ComplexTile ones;
    private final ComplexTile residual;
    private final ComplexTile residualConjugates;
    /** {@code [h][g]}: {@code r_h^H r_g}. */
    private final ComplexTile gram;

    private final ComplexTile evenProducts;
    private final ComplexTile sharedProducts;
    private final Sum alongFactors;
    private final ComplexTile crossing;
    private final Lanes energyEntries;
    private final ComplexTile evenEnergy;
    private final ComplexTile evenEnergyForEachAlias;

    /** Views the caller's residual, and its factors as {@code [group][alias]}. */
    ResidualShares(SetResidual source, ComplexTile factors, Workspace own) {
        this.factors = factors;
        kernels = own.kernels().complex();
        groups = factors.rows();
        aliases = factors.columns();
        conjugates = factors.conjugate();
        share = source.share().repeated(groups, aliases);
        shared = own.complex(groups, aliases);
        sharedByAlias = shared.transposed();
        even = own.complex(groups, groups);
        evenByResidual = even.transposed();
        evenConjugates = even.conjugate();
        evenDiagonal = even.diagonal();
        Lanes one = own.lanes(2);
        one.fill(0, 1, 1);
        ones = ComplexTile.of(one, 1, 1).repeated(groups, 1);
        residual = source.residual();
        residualConjugates = residual.conjugate();
        gram = own.complex(groups, groups);
        evenProducts = own.complex(groups, groups);
        sharedProducts = own.complex(groups, aliases);
        alongFactors = new Sum(factors, own);
        crossing = alongFactors.weights.conjugate();
        energyEntries = own.lanes(2);
        evenEnergy = ComplexTile.of(energyEntries, 1, 1).repeated(groups, groups);
        evenEnergyForEachAlias = ComplexTile.of(energyEntries, 1, 1).repeated(1, aliases);
    }

    /** Finds S and M from what the viewed tiles hold now. */
    void prepare() {
        kernels.multiply(share, conjugates, shared);
        kernels.product(factors, shared, even);
        kernels.add(-1, ones, 1, evenDiagonal);
        kernels.add(-1f / aliases, even, 0, even);
    }

    /**
     * Writes each pixel's {@code sum over g of |w_gj|^2} to the real parts of a row.
     *
     * @param forEachGroup that row, repeated
     */
    void findEnergies(ComplexTile row, ComplexTile forEachGroup) {
        kernels.product(residualConjugates, residual, gram);
        kernels.product(even, gram, evenProducts);
        energyEntries.fill(0, 2, 0);
        kernels.multiply(1, evenConjugates, evenProducts, 1, evenEnergy);
        kernels.copy(evenEnergyForEachAlias, row);
        kernels.product(gram, sharedByAlias, sharedProducts);
        kernels.add(-groups, shared, 2, alongFactors.find());
        kernels.multiply(1, crossing, sharedProducts, 1, forEachGroup);
    }

    /** For some x, {@code sum over g of conj(x_gj) w_gj} as the weight of each residual. */
    final class Sum {
        private final ComplexTile conjugatesOfX;
        private final ComplexTile conjugatesByAlias;
        private final Lanes gainEntries;
        private final ComplexTile gains;
        private final ComplexTile weights;

        /** Views x as {@code [group][alias]}. */
        Sum(ComplexTile x, Workspace own) {
            conjugatesOfX = x.conjugate();
            conjugatesByAlias = conjugatesOfX.transposed();
            gainEntries = own.lanes(2 * aliases);
            gains = ComplexTile.of(gainEntries, 1, aliases).repeated(groups, aliases);
            weights = own.complex(groups, aliases);
        }

        /** {@code [residual][alias]}, once they are found. */
        ComplexTile weights() {
            return weights;
        }

        ComplexTile find() {
            gainEntries.fill(0, gainEntries.count(), 0);
            kernels.multiply(1, conjugatesOfX, factors, 1, gains);
            kernels.product(evenByResidual, conjugatesByAlias, weights);
            kernels.multiply(1, gains, shared, 1, weights);
            return weights;
        }
    }
}
