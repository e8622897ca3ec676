package org.unghost;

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
        return new Noise(coils, covariance.clone());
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
