package org.unghost.solver.lowrank;

import org.unghost.solver.operator.RankRule;

/** The paper's J: a function of a LORAKS matrix's singular values that favours low rank. */
public sealed interface Penalty {
    /** Eq. 8 on the S matrix: the sum of the squared singular values after the r-th. Not convex. */
    record Tail(RankRule rank) implements Penalty {
        /** From singular values in falling order. */
        public static double of(float[] singularValues, int rank) {
            double sum = 0;
            for (int i = rank; i < singularValues.length; i++) {
                sum += (double) singularValues[i] * singularValues[i];
            }
            return sum;
        }
    }

    /**
     * Eq. 7, the nuclear norm, rounded off at zero: the sum of {@code sqrt(sigma^2 + delta^2) - delta}. It is convex in
     * the matrix but concave in its Gram matrix, so its tangent there is a quadratic that lies above it.
     */
    record Nuclear(MatrixKind matrix) implements Penalty {
        /** For data of unit energy. It is just above what a Gram matrix resolves in single precision. */
        private static final double ROUNDING = 0.002;

        /** From the singular values of the matrix's real form. */
        public double of(float[] singularValues) {
            double sum = 0;
            for (float value : singularValues) {
                sum += Math.hypot(value, delta()) - delta();
            }
            return sum / matrix.copies();
        }

        /** The derivative of one singular value's term by its square. */
        public double slope(double singularValue) {
            return 0.5 / Math.hypot(singularValue, delta());
        }

        private double delta() {
            return ROUNDING * Math.sqrt(matrix.gain());
        }
    }
}
