package org.unghost.solver.grappa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.unghost.Polarity;
import org.unghost.Sampling;

/** The acquired lines from which one line is synthesised. Lines with equal stencils share a kernel. */
record Stencil(List<Source> sources) {
    /** The samples that a kernel takes from each source line. */
    static final int WIDTH = 5;

    /** An acquired line, by its distance from the target. */
    record Source(int step, boolean reversed) {}

    /**
     * The acquired lines on either side of a line, of which the first may be the line itself. In segmented EPI both may
     * have the same polarity, and the nearest line of the other then joins them.
     */
    static Stencil of(Sampling sampling, int line) {
        List<Source> nearest = Arrays.stream(sampling.acquiredLines())
                .mapToObj(source -> new Source(source - line, sampling.polarity(source) == Polarity.REVERSE))
                .sorted(Comparator.comparingInt(source -> Math.abs(source.step())))
                .toList();
        List<Source> sources = new ArrayList<>();
        nearest.stream().filter(source -> source.step() <= 0).findFirst().ifPresent(sources::add);
        nearest.stream().filter(source -> source.step() > 0).findFirst().ifPresent(sources::add);
        boolean reversed = sources.getFirst().reversed();
        if (sources.getLast().reversed() == reversed) {
            nearest.stream()
                    .filter(source -> source.reversed() != reversed)
                    .findFirst()
                    .ifPresent(sources::add);
        }
        return new Stencil(List.copyOf(sources));
    }

    /**
     * The acquired lines within two steps of a line, as telling bands apart needs. Near the edge of k-space a line takes the stencil of one further in, whose outer sources count as zero.
     */
    static Stencil around(Sampling sampling, int line) {
        int[] acquired = sampling.acquiredLines();
        int reach = Math.max(2, 2 * sampling.acceleration() - 1);
        int period = 2 * sampling.shots() * sampling.acceleration();
        int first = acquired[0] + reach;
        int last = acquired[acquired.length - 1] - reach;
        int inner = last - first < period
                ? line
                : line < first
                        ? first + Math.floorMod(line - first, period)
                        : line > last ? last - Math.floorMod(last - line, period) : line;
        return new Stencil(Arrays.stream(acquired)
                .filter(source -> Math.abs(source - inner) <= reach)
                .mapToObj(source -> new Source(source - inner, sampling.polarity(source) == Polarity.REVERSE))
                .toList());
    }

    /** How many lines it reaches before the target. */
    int before() {
        return Math.max(0, -sources.stream().mapToInt(Source::step).min().orElseThrow());
    }

    /** How many lines it reaches after the target. */
    int after() {
        return Math.max(0, sources.stream().mapToInt(Source::step).max().orElseThrow());
    }
}
