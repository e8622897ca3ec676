package org.unghost;

import java.util.List;

/**
 * The frames of one group of slices that are excited together, as a {@link Series} is of one slice. Calls take turns.
 * Only the library implements this interface.
 */
public interface MultibandSeries extends AutoCloseable {
    /**
     * Separates the next frame's bands, and corrects each.
     *
     * @param frame the raw slice, in which the bands are summed
     * @param outputs one for each band. Every monitor hears the whole frame's progress, and any may cancel it.
     * @return what was chosen and reached for each band
     * @throws UnghostException if there are no images; the outputs are then untouched, and the series can go on
     */
    List<Result> correct(EpiSlice frame, List<Output> outputs);

    /** Frees its memory. Later use throws IllegalStateException. */
    @Override
    void close();
}
