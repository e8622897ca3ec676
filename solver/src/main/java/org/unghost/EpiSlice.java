package org.unghost;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One slice of one frame of an EPI scan, ghost and all. */
public final class EpiSlice {
    private final KSpace kSpace;
    private final Sampling sampling;
    private final @Nullable KSpace navigators;
    private final List<Polarity> navigatorPolarities;

    private EpiSlice(KSpace kSpace, Sampling sampling, @Nullable KSpace navigators, List<Polarity> polarities) {
        this.kSpace = kSpace;
        this.sampling = sampling;
        this.navigators = navigators;
        this.navigatorPolarities = polarities;
    }

    /**
     * Joins samples and the way they were acquired.
     *
     * @param kSpace the samples; lines that were not acquired are never read
     * @param sampling a sampling with as many lines
     * @return the slice
     */
    public static EpiSlice of(KSpace kSpace, Sampling sampling) {
        if (kSpace.lines() != sampling.lines()) {
            throw new InvalidScanException(
                    "the sampling describes " + sampling.lines() + " lines, but the data has " + kSpace.lines());
        }
        return new EpiSlice(kSpace, sampling, null, List.of());
    }

    /**
     * Adds echoes without phase encoding, which only {@link Method#NAVIGATOR} uses.
     *
     * @param navigators one line for each echo, usually three, with the slice's readout
     * @param polarities the polarity of each; both must occur
     * @return a slice with the same samples
     */
    public EpiSlice withNavigators(KSpace navigators, List<Polarity> polarities) {
        if (navigators.coils() != kSpace.coils() || navigators.readout().columns() != columns()) {
            throw new InvalidScanException("the navigators' coils or readout differ from the slice's");
        }
        if (polarities.size() != navigators.lines() || !polarities.containsAll(List.of(Polarity.values()))) {
            throw new InvalidScanException("navigators need one polarity for each line, and lines of both polarities");
        }
        return new EpiSlice(kSpace, sampling, navigators, List.copyOf(polarities));
    }

    /** {@return the samples} */
    public KSpace kSpace() {
        return kSpace;
    }

    /** {@return the shot and polarity of each acquired line} */
    public Sampling sampling() {
        return sampling;
    }

    /** {@return the navigator echoes, if any} */
    public Optional<KSpace> navigators() {
        return Optional.ofNullable(navigators);
    }

    /** {@return the polarity of each navigator echo} */
    public List<Polarity> navigatorPolarities() {
        return navigatorPolarities;
    }

    /** {@return the image's width, along the readout} */
    public int columns() {
        return kSpace.readout().columns();
    }

    /** {@return the image's height, along the phase encoding} */
    public int rows() {
        return kSpace.lines();
    }
}
