package org.unghost.solver.fast;

import org.unghost.solver.field.FieldRows;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.SymmetricTile;
import org.unghost.solver.work.Workspace;

/**
 * The small problem of one set of aliased pixels, for a batch of columns: minimise {@code sum_j v_j^T Q_j v_j} subject
 * to {@code sum_j v_j = z}, where {@code v_j} is pixel j turned by its fold angles. With {@code t = (sum_j Q_j^-1)^-1
 * z}, the solution is {@code v_j = Q_j^-1 t} and the minimum is {@code z^T t}.
 */
final class AliasedSystem {
    private final FieldRows field;
    private final Lattice lattice;
    private final Kernels kernels;
    private final float[][] rowCoefficients;
    private final SymmetricTile[] inverses;
    private final SymmetricTile sum;
    private final float[][] unturns;

    AliasedSystem(FieldRows field, Lattice lattice, Workspace workspace) {
        this.field = field;
        this.lattice = lattice;
        kernels = workspace.kernels();
        rowCoefficients = new float[lattice.period()][];
        inverses = new SymmetricTile[lattice.period()];
        unturns = new float[lattice.period()][];
        for (int alias = 0; alias < lattice.period(); alias++) {
            rowCoefficients[alias] = field.newRow(workspace);
            inverses[alias] = workspace.tile(field.order());
            unturns[alias] = lattice.unturn(alias);
        }
        sum = workspace.tile(field.order());
    }

    void selectSet(int set) {
        for (int alias = 0; alias < inverses.length; alias++) {
            field.read(set + alias * lattice.sets(), rowCoefficients[alias]);
        }
    }

    /** Prepares the selected set at the batch of columns that has these harmonics. */
    void factor(Lanes harmonics) {
        sum.entries().fill(0, sum.entries().count(), 0);
        for (int alias = 0; alias < inverses.length; alias++) {
            kernels.evaluate(rowCoefficients[alias], harmonics, inverses[alias].entries());
            kernels.invert(inverses[alias]);
            kernels.addScaled(1, inverses[alias].entries(), sum.entries());
        }
        kernels.factor(sum);
    }

    /** Replaces z by t. */
    void solve(Lanes folded) {
        kernels.solve(sum, folded);
    }

    /** One turned pixel of the solution, from t. */
    void unfold(int alias, Lanes multiplier, Lanes turned) {
        kernels.multiply(inverses[alias], multiplier, turned);
    }

    /** The factors that turn each group's pixel back. */
    float[] unturn(int alias) {
        return unturns[alias];
    }

    /** What {@link #solve} reads. */
    Lanes factorEntries() {
        return sum.entries();
    }

    /** What {@link #unfold} reads. */
    Lanes inverseEntries(int alias) {
        return inverses[alias].entries();
    }
}
