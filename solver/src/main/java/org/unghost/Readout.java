package org.unghost;

/** Where the samples of a line lie along the readout, and how many image columns they give. Immutable. */
public final class Readout {
    private final int samples;

    private Readout(int samples) {
        this.samples = samples;
    }

    /**
     * Evenly spaced samples at the Nyquist rate, centred on sample {@code samples / 2}.
     *
     * @param samples samples in a line, and columns in the image
     * @return the readout
     */
    public static Readout cartesian(int samples) {
        if (samples < 1) {
            throw new InvalidScanException("a readout has at least one sample, not " + samples);
        }
        return new Readout(samples);
    }

    /** {@return the number of samples in a line} */
    public int samples() {
        return samples;
    }

    /** {@return the image's width} */
    public int columns() {
        return samples;
    }

    /** {@return whether the samples already are the image's k-space, so that nothing is regridded} */
    public boolean isCartesian() {
        return columns() == samples;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Readout that && samples == that.samples;
    }

    @Override
    public int hashCode() {
        return samples;
    }
}
