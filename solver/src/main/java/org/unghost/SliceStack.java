package org.unghost;

/**
 * The slices of a scan without calibration, which decide their alignment together. The phase between the polarities
 * changes slowly along a stack, so neighbours can overrule a slice that has found a wrong one, or that would lie half
 * the field of view away. Add one frame of each slice that there is, and then start their series. It is thread-safe,
 * and holds a few numbers for each slice. Only the library implements this interface.
 */
public interface SliceStack {
    /**
     * Hears a slice, whose memory is not used after this call. It replaces any earlier one at its position.
     *
     * @param position along the stack, in any unit
     * @param frame one of its frames
     * @return whether it has a say; an accelerated frame has none, nor has one without an object
     * @throws UnghostException if the frame is unusable
     */
    boolean add(double position, EpiSlice frame);

    /**
     * {@return {@link Corrector#series()} with the help of the slices that were added so far} Where they agree with the
     * slice, or its own lines clearly speak against them, its images are the same to the last bit.
     *
     * @param position along the stack
     */
    Series series(double position);
}
