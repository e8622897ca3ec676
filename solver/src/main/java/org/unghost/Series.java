package org.unghost;

/**
 * The frames of one slice position, in the order they were acquired. Each frame starts from the phases and the
 * subspace of the one before, which is several times faster than starting afresh and gives all frames one model. Calls
 * take turns. Only the library implements this interface.
 */
public interface Series extends AutoCloseable {
    /**
     * Corrects the next frame.
     *
     * @param frame the raw slice
     * @param output where to write
     * @return what was chosen and reached
     * @throws UnghostException if there is no image; the output is then untouched, and the series can go on
     */
    Result correct(EpiSlice frame, Output output);

    /** Frees its memory. Later use throws IllegalStateException. */
    @Override
    void close();
}
