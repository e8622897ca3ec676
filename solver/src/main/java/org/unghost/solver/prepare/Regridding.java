package org.unghost.solver.prepare;

import org.unghost.Polarity;
import org.unghost.Readout;

/**
 * The linear map from a line's raw samples to the image's evenly spaced k-space.
 *
 * <p>Samples at most {@code step} apart determine a profile {@code width = 1 / step} fields of view wide. Of the
 * profiles that fit them, the one of least energy is {@code sum_j a_j exp(2 pi i k_j x)} with {@code K a = samples} and
 * {@code K[i][j] = width sinc(width (k_i - k_j))}. It is evaluated at the image's columns, which drops whatever lies
 * outside the field of view, and transformed back. Evenly spaced samples make K diagonal.
 */
public final class Regridding {
    /** Samples crowd on the ramps, where fitting each of them exactly would amplify noise. */
    private static final double DAMPING = 1e-3;

    private Regridding() {}

    /**
     * The {@code columns x samples} complex matrix, column-major and interleaved, that takes a flipped line to k-space
     * centred on {@code columns / 2}. It runs on a compute thread, and the caller caches it.
     */
    public static float[] matrix(Readout readout, Polarity polarity) {
        double[] positions = readout.positions(polarity);
        double[][] rows = new double[positions.length][];
        for (int j = 0; j < rows.length; j++) {
            rows[j] = croppedSpectrum(positions[j], readout.columns());
        }
        divideByKernel(rows, positions);

        double[] phases = readout.phases(polarity);
        float[] matrix = new float[2 * readout.columns() * readout.samples()];
        for (int j = 0, at = 0; j < rows.length; j++) {
            double cos = Math.cos(phases[j]);
            double sin = Math.sin(phases[j]);
            for (int m = 0; m < rows[j].length; m += 2) {
                matrix[at++] = (float) (rows[j][m] * cos + rows[j][m + 1] * sin);
                matrix[at++] = (float) (rows[j][m + 1] * cos - rows[j][m] * sin);
            }
        }
        return matrix;
    }

    /** The centred DFT, over the image's columns, of a wave of the given frequency: a Dirichlet kernel. */
    private static double[] croppedSpectrum(double position, int columns) {
        double[] spectrum = new double[2 * columns];
        int centre = columns / 2;
        // A frequency beyond the image's band would wrap around to its other edge.
        if (Math.abs(position) > columns / 2.0 + 0.5) {
            return spectrum;
        }
        for (int m = 0; m < columns; m++) {
            double angle = Math.PI * (position - (m - centre)) / columns;
            double sin = Math.sin(angle);
            double amplitude = Math.abs(sin) < 1e-12
                    ? Math.cos(columns * angle) / Math.cos(angle)
                    : Math.sin(columns * angle) / (columns * sin);
            boolean even = columns % 2 == 0;
            spectrum[2 * m] = even ? amplitude * Math.cos(angle) : amplitude;
            spectrum[2 * m + 1] = even ? -amplitude * sin : 0;
        }
        return spectrum;
    }

    /** Replaces the rows by {@code K^-1 rows}. */
    private static void divideByKernel(double[][] rows, double[] positions) {
        int n = positions.length;
        double widest = n == 1 ? 1 : 0;
        double narrowest = 1;
        for (int j = 1; j < n; j++) {
            widest = Math.max(widest, positions[j] - positions[j - 1]);
            narrowest = Math.min(narrowest, positions[j] - positions[j - 1]);
        }
        if (widest - narrowest < 1e-9) {
            for (double[] row : rows) {
                scale(row, widest);
            }
            return;
        }
        double[][] factor = choleskyOfKernel(positions, Math.max(1, 1 / widest));
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                subtract(rows[i], factor[i][j], rows[j]);
            }
            scale(rows[i], 1 / factor[i][i]);
        }
        for (int i = n - 1; i >= 0; i--) {
            for (int j = i + 1; j < n; j++) {
                subtract(rows[i], factor[j][i], rows[j]);
            }
            scale(rows[i], 1 / factor[i][i]);
        }
    }

    /** The damped kernel is scaled so that the flat top, where it is diagonal, keeps its gain. */
    private static double[][] choleskyOfKernel(double[] positions, double width) {
        double[][] factor = new double[positions.length][];
        for (int i = 0; i < factor.length; i++) {
            factor[i] = new double[i + 1];
            for (int j = 0; j <= i; j++) {
                double angle = Math.PI * width * (positions[i] - positions[j]);
                double sinc = angle == 0 ? 1 : Math.sin(angle) / angle;
                double rest = width * (i == j ? 1 : sinc * (1 - DAMPING)) - dot(factor[i], factor[j], j);
                factor[i][j] = i == j ? Math.sqrt(rest) : rest / factor[j][j];
            }
        }
        return factor;
    }

    private static double dot(double[] a, double[] b, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static void subtract(double[] target, double factor, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] -= factor * source[i];
        }
    }

    private static void scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }
}
