package org.unghost.solver.unfold;

import java.util.ArrayList;
import java.util.List;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.HermitianTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * The least-squares problem of one set: some groups share the coefficients m, and differ by their factors b.
 *
 * <pre>((b^H b) o (E^H E) + mu prices) m = sum over groups of conj(b_g) p_g</pre>
 *
 * Here o multiplies entry by entry, and p is the data along the directions E.
 */
public final class NormalEquations {
    private record Block(ComplexTile overlaps, ComplexTile target) {}

    private record Run(ComplexTile data, ComplexTile sum) {}

    private final ComplexKernels kernels;
    private final float variance;
    private final ComplexTile conjugateFactors;
    private final ComplexTile factorsByAlias;
    private final ComplexTile conjugatesByAlias;
    private final ComplexTile factorProducts;

    private final HermitianTile matrix;
    private final ComplexTile diagonal;
    private final ComplexTile prices;
    private final List<Block> blocks = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private final Lanes rightEntries;
    private final Lanes solutionEntries;
    private final ComplexTile solution;

    /**
     * Views the caller's tiles. The data's width says how many directions take part.
     *
     * @param overlaps {@code [unknown][unknown, and then the price]}
     * @param factors {@code [group][alias]}
     * @param data {@code [group][unknown]}
     */
    public NormalEquations(
            CoilModel model, ComplexTile overlaps, ComplexTile factors, ComplexTile data, Workspace workspace) {
        kernels = workspace.kernels().complex();
        variance = model.residualVariance();
        int aliases = factors.columns();
        int order = data.columns();
        conjugateFactors = factors.conjugate();
        factorsByAlias = factors.transposed();
        conjugatesByAlias = factorsByAlias.conjugate();
        factorProducts = workspace.complex(aliases, aliases);
        matrix = new HermitianTile(order, workspace.lanes(2 * order * order));
        diagonal = matrix.entries().diagonal();
        prices = overlaps.block(0, model.unknowns(), order, 1);
        rightEntries = workspace.lanes(2 * order);
        solutionEntries = workspace.lanes(2 * order);
        solution = ComplexTile.of(solutionEntries, 1, order);
        for (int row = 0; row < order; row += aliases) {
            ComplexTile sum = ComplexTile.of(rightEntries, 1, order).columns(row, aliases);
            runs.add(new Run(data.columns(row, aliases), sum.repeated(data.rows(), aliases)));
            for (int column = 0; column <= row; column += aliases) {
                blocks.add(new Block(
                        overlaps.block(row, column, aliases, aliases),
                        matrix.entries().block(row, column, aliases, aliases)));
            }
        }
    }

    /** Builds the lower half of the matrix from what the viewed tiles hold now. */
    private void buildMatrix() {
        kernels.product(conjugatesByAlias, factorsByAlias, factorProducts);
        for (Block block : blocks) {
            kernels.multiply(factorProducts, block.overlaps, block.target);
        }
        kernels.add(variance, prices, 1, diagonal);
    }

    /** Builds the right-hand side, as {@code [unknown][real, imaginary]}. */
    private Lanes buildRight() {
        rightEntries.fill(0, rightEntries.count(), 0);
        for (Run run : runs) {
            kernels.multiply(1, conjugateFactors, run.data, 1, run.sum);
        }
        return rightEntries;
    }

    /** Factors the matrix, which depends on the phases and the coils alone. */
    public void prepare() {
        buildMatrix();
        kernels.factor(matrix);
    }

    /** Solves for the data that the viewed tile holds now. */
    public void apply() {
        buildRight().copyTo(solutionEntries);
        kernels.solve(matrix, solution);
    }

    /** In each lane, how many complex numbers of noise the prepared solution would take up. It overwrites the solution. */
    double[] freedomTaken() {
        double[] taken = new double[solutionEntries.width()];
        for (int unknown = 0; unknown < solution.columns(); unknown++) {
            solutionEntries.fill(0, solutionEntries.count(), 0);
            solutionEntries.fill(2 * unknown, 1, 1);
            kernels.solve(matrix, solution);
            for (int lane = 0; lane < taken.length; lane++) {
                taken[lane] += 1 - variance * prices.real(unknown, 0, lane) * solution.real(0, unknown, lane);
            }
        }
        return taken;
    }

    /** m, as one row. */
    public ComplexTile solution() {
        return solution;
    }

    /** Writes by how much the solution lowers the cost from that of m = 0. */
    void explained(Kernels real, Lanes into) {
        real.combine(rightEntries, solutionEntries, into);
    }
}
