package org.unghost.solver.reference;

import java.util.Arrays;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Lapack;
import org.unghost.bindings.Matrix;
import org.unghost.bindings.Op;
import org.unghost.solver.lowrank.RankRule;
import org.unghost.solver.work.Workspace;

/** The best approximation of low rank, by LAPACK's SVD. The first matrix sets the rank. */
final class Truncation {
    private final RankRule rule;
    private int rank;
    private float[] singularValues = {};

    Truncation(RankRule rule) {
        this.rule = rule;
    }

    /** Replaces a matrix by its approximation, and returns the squared distance between them: Eq. 8. */
    double truncate(Matrix matrix, Workspace workspace) {
        int count = Math.min(matrix.rows(), matrix.columns());
        Matrix left = Matrix.allocate(workspace, matrix.rows(), count);
        Matrix right = Matrix.allocate(workspace, count, matrix.columns());
        singularValues = Arrays.copyOf(Lapack.svd(matrix, left, right), matrix.columns());
        if (rank == 0) {
            rank = rule.choose(singularValues);
        }
        int kept = Math.min(rank, count);
        for (int i = 0; i < kept; i++) {
            Blas.scale(singularValues[i], left.block(0, i, left.rows(), 1).data());
        }
        Matrix leading = left.block(0, 0, left.rows(), kept);
        Blas.multiply(1, leading, Op.NONE, right.block(0, 0, kept, right.columns()), Op.NONE, 0, matrix);
        double tail = 0;
        for (int i = kept; i < count; i++) {
            tail += (double) singularValues[i] * singularValues[i];
        }
        return tail;
    }

    int rank() {
        return rank;
    }

    float[] singularValues() {
        return singularValues.clone();
    }
}
