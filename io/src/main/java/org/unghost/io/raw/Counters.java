package org.unghost.io.raw;

import java.nio.ByteBuffer;

/**
 * Which image a readout belongs to. The segment counter is left out: product EPI uses it for the polarity.
 *
 * @param slice in Siemens data the place in the order of excitation, not in space
 * @param echo the echo of a multi-echo scan
 * @param average the number of a repeat that is meant to be averaged
 * @param volume what tells the frames of a run apart
 * @param free a {@link #digest} of the counters that a sequence may use for anything
 */
public record Counters(int slice, int echo, int average, Volume volume, long free) {
    /** The counters that sequences use for time points, diffusion directions, tags and heart phases. */
    public record Volume(int repetition, int set, int phase) {}

    /** One number for the uint16 counters in the remainder of a buffer, which changes when any of them does. */
    public static long digest(ByteBuffer counters) {
        long digest = 0;
        while (counters.hasRemaining()) {
            digest = digest * 65_537 + counters.getChar();
        }
        return digest;
    }
}
