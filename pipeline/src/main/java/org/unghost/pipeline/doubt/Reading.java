package org.unghost.pipeline.doubt;

import java.util.List;
import org.unghost.EpiSlice;
import org.unghost.pipeline.BandScans;

/**
 * One way to understand a slice's samples.
 *
 * @param finding what to tell the user if this one fits: the cause and its remedy
 */
public record Reading(String finding, EpiSlice slice, List<BandScans> bands) {}
