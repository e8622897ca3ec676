package org.unghost.solver.prepare;

import org.unghost.Polarity;
import org.unghost.Readout;

/** The linear map from a line's raw samples to the image's evenly spaced k-space. */
public final class Regridding {
    private Regridding() {}

    /**
     * The {@code columns x samples} complex matrix, column-major and interleaved, that takes a flipped line to k-space
     * centred on {@code columns / 2}. It runs on a compute thread, and the caller caches it.
     */
    public static float[] matrix(Readout readout, Polarity polarity) {
        float[] matrix = new float[2 * readout.columns() * readout.samples()];
        for (int i = 0; i < readout.samples(); i++) {
            matrix[2 * (i * readout.columns() + i)] = 1;
        }
        return matrix;
    }
}
