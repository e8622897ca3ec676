package org.unghost.io.raw;

/**
 * Which image a readout belongs to. The segment counter is left out: product EPI uses it for the polarity.
 *
 * @param slice in Siemens data the place in the order of excitation, not in space
 * @param echo the echo of a multi-echo scan
 * @param average the number of a repeat that is meant to be averaged
 * @param volume what tells the frames of a run apart
 */
public record Counters(int slice, int echo, int average, Volume volume) {
    /** The counters that sequences use for time points, diffusion directions, tags and heart phases. */
    public record Volume(int repetition, int set, int phase) {}
}
