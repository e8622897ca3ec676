package org.unghost.pipeline.bands;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One line of k-space, fitted by least squares as a sum of the same line of several slices. */
public final class LineSum {
    /** Keeps slices that look alike from cancelling each other with large weights. */
    private static final double RIDGE = 1e-4;

    private final Complex[] shares;
    private final double unexplained;

    /** All lines are as long, with real and imaginary parts in turn. */
    public LineSum(float[] sum, List<float[]> parts) {
        int count = parts.size();
        double[] scales = parts.stream().mapToDouble(LineSum::inverseNorm).toArray();
        double sumScale = inverseNorm(sum);
        Complex[][] gram = new Complex[count][count];
        Complex[] projections = new Complex[count];
        for (int row = 0; row < count; row++) {
            gram[row][row] = Complex.ONE.times(1 + RIDGE);
            for (int column = 0; column < row; column++) {
                gram[row][column] =
                        Complex.inner(parts.get(column), parts.get(row)).times(scales[row] * scales[column]);
                gram[column][row] = gram[row][column].conjugate();
            }
            projections[row] = Complex.inner(sum, parts.get(row)).times(scales[row] * sumScale);
        }
        shares = solve(gram, projections.clone());
        unexplained = 1
                - IntStream.range(0, count)
                        .mapToDouble(part -> shares[part]
                                .times(projections[part].conjugate())
                                .re())
                        .sum();
    }

    /** The share of the line's energy that the parts leave over. */
    public double unexplained() {
        return unexplained;
    }

    /** A part's weight, were all lines of unit energy. */
    Complex share(int part) {
        return shares[part];
    }

    static double inverseNorm(float[] line) {
        double energy = Complex.inner(line, line).re();
        return energy > 0 ? 1 / Math.sqrt(energy) : 0;
    }

    /** Elimination in place, which needs no pivoting since the matrix is positive definite. */
    private static Complex[] solve(Complex[][] matrix, Complex[] values) {
        for (int pivot = 0; pivot < values.length; pivot++) {
            for (int row = 0; row < values.length; row++) {
                if (row != pivot) {
                    Complex factor = matrix[row][pivot].times(-1 / matrix[pivot][pivot].re());
                    for (int column = pivot; column < values.length; column++) {
                        matrix[row][column] = matrix[row][column].plus(factor.times(matrix[pivot][column]));
                    }
                    values[row] = values[row].plus(factor.times(values[pivot]));
                }
            }
        }
        Arrays.setAll(values, row -> values[row].times(1 / matrix[row][row].re()));
        return values;
    }
}
