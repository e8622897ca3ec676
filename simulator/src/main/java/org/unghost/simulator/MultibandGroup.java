package org.unghost.simulator;

import java.lang.foreign.SegmentAllocator;
import java.util.List;

/**
 * One frame of the slices that are excited together. Band m of group g is slice {@code g + m * groups}, and its line at
 * ky, counted from the centre of the full grid, carries {@code exp(-2 pi i m ky / (caipi * acceleration))}. With one
 * band it is that slice. It is immutable, and computes its results as a {@link SimulatedSlice} does.
 */
public final class MultibandGroup {
    private final List<SimulatedSlice> bands;
    private final Excitation excitation;

    MultibandGroup(List<SimulatedSlice> bands) {
        this.bands = bands;
        excitation = bands.getFirst().excitedWith(bands);
    }

    /** Returns another frame of this group. */
    public MultibandGroup frame(int index) {
        return new MultibandGroup(bands.stream().map(band -> band.frame(index)).toList());
    }

    /** Returns the slices from the lowest up, each with its own phases, truth and calibration, all unshifted. */
    public List<SimulatedSlice> bands() {
        return bands;
    }

    /** Returns the scan: the sum of the bands with their ghosts and blips, and the noise of one slice. */
    public SimulatedKSpace kSpace(SegmentAllocator allocator) {
        return excitation.scan(allocator);
    }

    /** Returns the sum of the bands' navigators, which have no blips. */
    public SimulatedKSpace navigators(SegmentAllocator allocator) {
        return excitation.navigators(allocator);
    }

    /** Returns the spikes in {@link #kSpace}. */
    public List<SimulatedSpike> spikes() {
        return excitation.spikes();
    }

    /**
     * Returns one band excited alone before the run: EPI with the scan's sampling and polarity phase, without the
     * phases of breathing or diffusion, and with noise of its own. It is the same for all frames.
     *
     * @param blipped whether it has that band's blips, as in some sequences, or is unshifted
     */
    public SimulatedKSpace singleBandReference(SegmentAllocator allocator, int band, boolean blipped) {
        return excitation.bands().get(band).singleBandReference(allocator, blipped ? band : 0);
    }
}
