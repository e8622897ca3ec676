package org.unghost.scan.array;

import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.unghost.EpiSlice;
import org.unghost.InvalidScanException;
import org.unghost.Polarity;
import org.unghost.Readout;
import org.unghost.Sampling;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.options.Options;
import org.unghost.io.options.ScanOptions;
import org.unghost.scan.source.LinePattern;
import org.unghost.scan.source.SampleGrid;

/** One slice of an array, with its sampling read off the lines that are not zero. */
final class ArraySlice {
    private final SampleGrid grid;
    private final int[] gridLines;
    private final Optional<SampleGrid> reverse;
    private final int[] reverseLines;
    private final int[] lines;

    ArraySlice(NamedArray array, LineSpread spread, ImageIndex index, int average, SegmentAllocator memory) {
        grid = spread.apply(array.read(index, average, 0, memory), memory);
        gridLines = grid.filledLines();
        reverse = array.axes().size(Axis.POLARITY) == 2
                ? Optional.of(spread.apply(array.read(index, average, 1, memory), memory))
                : Optional.empty();
        reverseLines = reverse.map(SampleGrid::filledLines).orElse(new int[0]);
        lines = reverse.isEmpty()
                ? gridLines
                : IntStream.concat(Arrays.stream(gridLines), Arrays.stream(reverseLines))
                        .distinct()
                        .sorted()
                        .toArray();
    }

    /** All samples, or with a polarity axis the forward ones. */
    SampleGrid grid() {
        return grid;
    }

    Optional<SampleGrid> reverse() {
        return reverse;
    }

    int[] lines() {
        return lines;
    }

    boolean isEmpty() {
        return lines.length == 0;
    }

    boolean hasLinesTwice() {
        return lines.length < gridLines.length + reverseLines.length;
    }

    int[] reverseLines() {
        return reverseLines;
    }

    void requireLinesOnce() {
        if (hasLinesTwice()) {
            throw refuse("lines are there in both polarities, as in a calibration scan; give such a file as "
                    + Options.ACS + ", or if the two are echoes, say so with " + Options.AXES);
        }
    }

    Sampling sampling(int shots, Optional<Polarity> first) {
        requireLinesOnce();
        return sampling(lines, grid.lines(), reverse.map(_ -> reverseLines), shots, first, this::refuse);
    }

    /** That of lines on a grid of so many rows, of which a polarity axis may have shown the reversed ones. */
    static Sampling sampling(
            int[] acquired,
            int rows,
            Optional<int[]> reversed,
            int shots,
            Optional<Polarity> first,
            Function<String, InvalidScanException> refusal) {
        // One lost line would give every later line the wrong polarity.
        LinePattern.gap(acquired).ifPresent(line -> {
            throw refusal.apply("the lines that are not zero are unevenly spaced after line " + line
                    + "; a line is lost, or " + Options.AXES + " names the wrong axis as the lines");
        });
        if (acquired[0] > rows / 2 || acquired[acquired.length - 1] < rows / 2 - LinePattern.widestStep(acquired)) {
            throw refusal.apply("no line lies at the centre of k-space; centre it on line " + rows / 2);
        }
        Sampling.Builder sampling = Sampling.builder(rows);
        if (reversed.isEmpty()) {
            return sampling.interleave(acquired, shots, first.orElse(Polarity.FORWARD))
                    .build();
        }
        for (int j = 0; j < acquired.length; j++) {
            boolean isReversed = Arrays.binarySearch(reversed.get(), acquired[j]) >= 0;
            sampling.acquire(acquired[j], j % shots, isReversed ? Polarity.REVERSE : Polarity.FORWARD);
        }
        return sampling.build();
    }

    /** Merges the polarities and flips what needs it, in place. */
    EpiSlice toEpi(Sampling sampling, Readout readout, ScanOptions options) {
        for (int line : reverseLines) {
            grid.copyLine(line, reverse.orElseThrow());
        }
        for (int line : lines) {
            if (options.has(Options.UNFLIPPED)
                    && sampling.isAcquired(line)
                    && sampling.polarity(line) == Polarity.REVERSE) {
                grid.flip(line);
            }
        }
        return EpiSlice.of(grid.view(readout), sampling);
    }

    /** NaN makes a line look acquired, and is then the real cause of whatever seems wrong with the pattern. */
    InvalidScanException refuse(String reason) {
        boolean finite = grid.isFinite() && reverse.map(SampleGrid::isFinite).orElse(true);
        return new InvalidScanException(
                finite ? reason : "some samples are NaN or infinite; lines that were not acquired must be zero");
    }
}
