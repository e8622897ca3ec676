package org.unghost;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** The covariance of the coils' thermal noise. Immutable. */
public final class Noise {
    private final int coils;
    private final double[] covariance;

    private Noise(int coils, double[] covariance) {
        this.coils = coils;
        this.covariance = covariance;
    }

    /**
     * Takes a known covariance; its scale does not matter.
     *
     * @param coils receive channels
     * @param covariance the mean of {@code n[row] * conj(n[column])} as {@code [row][column][real, imaginary]}
     * @return the noise
     */
    public static Noise ofCovariance(int coils, double[] covariance) {
        if (coils < 1 || covariance.length != 2L * coils * coils) {
            throw new InvalidScanException(
                    "the noise covariance is not a complex " + coils + " x " + coils + " matrix");
        }
        if (!Arrays.stream(covariance).allMatch(Double::isFinite)) {
            throw new InvalidScanException("the noise scan holds NaN or infinite values; do without whitening");
        }
        return new Noise(coils, covariance.clone());
    }

    /**
     * Estimates the covariance from a scan without excitation. A hundred samples for each coil are plenty.
     *
     * @param scan samples of noise alone, in any number of lines
     * @return the noise
     * @throws InvalidScanException if there are fewer samples than coils, or some are not finite
     */
    public static Noise measure(KSpace scan) {
        int coils = scan.coils();
        int samples = Math.multiplyExact(scan.samples(), scan.lines());
        if (samples < coils) {
            throw new InvalidScanException(
                    samples + " noise samples are too few for " + coils + " coils; do without whitening");
        }
        float[][] channels = new float[coils][2 * samples];
        for (int coil = 0; coil < coils; coil++) {
            long offset = 2L * Float.BYTES * samples * coil;
            MemorySegment.copy(scan.data(), JAVA_FLOAT_UNALIGNED, offset, channels[coil], 0, 2 * samples);
        }
        double[] covariance = new double[2 * coils * coils];
        for (int row = 0; row < coils; row++) {
            for (int column = 0; column <= row; column++) {
                float[] a = channels[row];
                float[] b = channels[column];
                double real = 0;
                double imaginary = 0;
                for (int i = 0; i < a.length; i += 2) {
                    real += (double) a[i] * b[i] + (double) a[i + 1] * b[i + 1];
                    imaginary += (double) a[i + 1] * b[i] - (double) a[i] * b[i + 1];
                }
                covariance[2 * (column * coils + row)] = real / samples;
                covariance[2 * (column * coils + row) + 1] = -imaginary / samples;
                covariance[2 * (row * coils + column)] = real / samples;
                covariance[2 * (row * coils + column) + 1] = imaginary / samples;
            }
        }
        return ofCovariance(coils, covariance);
    }

    /** {@return the number of receive channels} */
    public int coils() {
        return coils;
    }

    /** {@return a copy of the covariance, laid out as {@link #ofCovariance} takes it} */
    public double[] covariance() {
        return covariance.clone();
    }
}
