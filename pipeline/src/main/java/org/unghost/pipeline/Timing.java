package org.unghost.pipeline;

import java.util.List;
import java.util.OptionalDouble;

/**
 * When a scan's samples were taken, in seconds. What the file does not say is empty.
 *
 * @param echoTimes of each echo
 * @param sliceTimes of each slice, from the first in its frame
 * @param effectiveEchoSpacing the time that the echo train takes for one line of the full grid
 */
public record Timing(List<Double> echoTimes, List<Double> sliceTimes, OptionalDouble effectiveEchoSpacing) {
    /** What an array gives. */
    public static final Timing UNKNOWN = new Timing(List.of(), List.of(), OptionalDouble.empty());
}
