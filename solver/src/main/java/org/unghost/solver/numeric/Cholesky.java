package org.unghost.solver.numeric;

import java.util.Arrays;

/** Solves a small positive definite system {@code L L^T x = b}. */
public final class Cholesky {
    private final double[][] lower;

    /**
     * Factors a matrix in place, of which only the lower triangle is read.
     *
     * @param leastPivot keeps a matrix that is nearly singular from giving a huge solution
     */
    public Cholesky(double[][] matrix, double leastPivot) {
        lower = matrix;
        for (int i = 0; i < lower.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = lower[i][j] - dot(lower[i], lower[j], j);
                lower[i][j] = j < i ? rest / lower[j][j] : Math.sqrt(Math.max(rest, leastPivot));
            }
        }
    }

    /** Replaces b by x, and returns it. */
    public double[] solve(double[] values) {
        return divideByTranspose(divide(values));
    }

    /** The same for each column of a matrix. */
    public void solve(double[][] rows) {
        double[] column = new double[rows.length];
        for (int j = 0; j < rows[0].length; j++) {
            int at = j;
            Arrays.setAll(column, i -> rows[i][at]);
            solve(column);
            for (int i = 0; i < rows.length; i++) {
                rows[i][j] = column[i];
            }
        }
    }

    /** Multiplies by {@code L^-1} in place. */
    public double[] divide(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = (values[i] - dot(lower[i], values, i)) / lower[i][i];
        }
        return values;
    }

    /** Multiplies by {@code L^-T} in place. Fewer values take the leading block. */
    public double[] divideByTranspose(double[] values) {
        for (int i = values.length - 1; i >= 0; i--) {
            values[i] /= lower[i][i];
            subtract(values[i], lower[i], values, i);
        }
        return values;
    }

    /** The leading entries of {@code L^T values}. */
    public double[] multiplyByTranspose(double[] values, int count) {
        double[] product = new double[count];
        for (int i = 0; i < count; i++) {
            for (int k = i; k < values.length; k++) {
                product[i] += lower[k][i] * values[k];
            }
        }
        return product;
    }

    private static double dot(double[] a, double[] b, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static void subtract(double factor, double[] terms, double[] values, int length) {
        for (int i = 0; i < length; i++) {
            values[i] -= factor * terms[i];
        }
    }
}
