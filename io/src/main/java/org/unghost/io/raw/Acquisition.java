package org.unghost.io.raw;

import java.util.Set;

/**
 * One readout of all coils.
 *
 * @param role what it was acquired for
 * @param flags what else is known of it
 * @param counters the image that it belongs to
 * @param line its place in k-space
 * @param placement its slice's place in the patient
 * @param seconds when it was acquired, from any origin, or NaN
 * @param samples its data
 */
public record Acquisition(
        Role role,
        Set<Flag> flags,
        Counters counters,
        Line line,
        Placement placement,
        double seconds,
        Samples samples) {
    /** What a readout was acquired for. */
    public enum Role {
        /** A line of an image. */
        IMAGE,
        /** A line for calibration alone. */
        CALIBRATION,
        /** A line that serves both. */
        CALIBRATION_AND_IMAGE,
        /** An echo without phase encoding, at the start of an image's echo train. */
        NAVIGATOR,
        /** Samples without excitation. */
        NOISE,
        /** Dummy scans, feedback and the like. */
        OTHER
    }

    /** Marks on a readout. */
    public enum Flag {
        /** Acquired with a negative gradient; the samples are still in the order of time. */
        REVERSED,
        /** The scanner calls it the slice's last. */
        LAST_IN_SLICE,
        /** Part of a simultaneous multi-slice scan. */
        MULTIBAND,
        /** It comes with a trajectory of its own. */
        TRAJECTORY
    }

    /**
     * A line's place in k-space.
     *
     * @param encoding an index into {@link ScanHeader#encodings()}
     * @param number the phase-encoding counter
     * @param centre the counter's value at the centre of k-space
     * @param partition the counter of a second phase encoding, 0 in a 2D scan
     */
    public record Line(int encoding, int number, int centre, int partition) {}

    /** Whether it carries a flag. */
    public boolean is(Flag flag) {
        return flags.contains(flag);
    }
}
