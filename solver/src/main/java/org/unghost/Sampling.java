package org.unghost;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Which lines of a slice were acquired, and by which shot and readout polarity. Immutable. */
public final class Sampling {
    private static final int NOT_ACQUIRED = -1;

    /** For each line, {@code 2 * shot + polarity}. */
    private final int[] echoes;

    private Sampling(int[] echoes) {
        this.echoes = echoes;
    }

    /**
     * A single shot that acquires every line, starting forwards.
     *
     * @param lines lines of the grid
     * @return the sampling
     */
    public static Sampling full(int lines) {
        return builder(lines)
                .interleave(IntStream.range(0, lines).toArray(), 1, Polarity.FORWARD)
                .build();
    }

    /**
     * Starts a sampling in which no line is acquired yet.
     *
     * @param lines lines of the grid
     * @return the builder
     */
    public static Builder builder(int lines) {
        return new Builder(lines);
    }

    /** {@return the number of lines of the grid, acquired or not} */
    public int lines() {
        return echoes.length;
    }

    /** {@return the acquired lines in rising order} */
    public int[] acquiredLines() {
        return IntStream.range(0, lines()).filter(this::isAcquired).toArray();
    }

    /**
     * {@return whether a line was acquired}
     *
     * @param line a line of the grid
     */
    public boolean isAcquired(int line) {
        return echoes[line] != NOT_ACQUIRED;
    }

    /**
     * {@return the shot that acquired a line, from 0}
     *
     * @param line an acquired line
     */
    public int shot(int line) {
        return echo(line) / 2;
    }

    /**
     * {@return the polarity of a line}
     *
     * @param line an acquired line
     */
    public Polarity polarity(int line) {
        return echo(line) % 2 == 0 ? Polarity.FORWARD : Polarity.REVERSE;
    }

    /** {@return the number of shots} */
    public int shots() {
        return Arrays.stream(echoes).max().orElseThrow() / 2 + 1;
    }

    /** {@return the widest step between neighbouring acquired lines} */
    public int acceleration() {
        int widest = 0;
        for (int line = 0, previous = -1; line < lines(); line++) {
            if (isAcquired(line)) {
                widest = previous < 0 ? 0 : Math.max(widest, line - previous);
                previous = line;
            }
        }
        return widest;
    }

    private int echo(int line) {
        if (!isAcquired(line)) {
            throw new IllegalArgumentException("line " + line + " was not acquired");
        }
        return echoes[line];
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Sampling that && Arrays.equals(echoes, that.echoes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(echoes);
    }

    @Override
    public String toString() {
        return acquiredLines().length + " of " + lines() + " lines, R=" + acceleration() + ", " + shots() + " shot(s)";
    }

    /** Collects the acquired lines. */
    public static final class Builder {
        private final int[] echoes;

        private Builder(int lines) {
            if (lines < 2) {
                throw new InvalidScanException("an EPI slice has at least two lines, not " + lines);
            }
            echoes = new int[lines];
            Arrays.fill(echoes, NOT_ACQUIRED);
        }

        /**
         * Adds one line.
         *
         * @param line a line of the grid that has not been added yet
         * @param shot the shot that acquired it, from 0
         * @param polarity the direction in which it was acquired
         * @return this builder
         */
        public Builder acquire(int line, int shot, Polarity polarity) {
            if (line < 0 || line >= echoes.length || shot < 0 || shot >= echoes.length) {
                throw new InvalidScanException(
                        "line " + line + " of shot " + shot + " lies outside a grid of " + echoes.length + " lines");
            }
            if (echoes[line] != NOT_ACQUIRED) {
                throw new InvalidScanException("line " + line + " is acquired twice");
            }
            echoes[line] = 2 * shot + (polarity.equals(Polarity.FORWARD) ? 0 : 1);
            return this;
        }

        /**
         * Adds lines in the usual order: the j-th belongs to shot {@code j % shots}, and the polarity alternates
         * within a shot.
         *
         * @param lines the acquired lines
         * @param shots the number of shots
         * @param first the polarity of each shot's first line
         * @return this builder
         */
        public Builder interleave(int[] lines, int shots, Polarity first) {
            if (shots < 1) {
                throw new InvalidScanException("a scan has at least one shot, not " + shots);
            }
            for (int j = 0; j < lines.length; j++) {
                acquire(lines[j], j % shots, j / shots % 2 == 0 ? first : first.opposite());
            }
            return this;
        }

        /**
         * {@return the sampling}
         *
         * @throws InvalidScanException unless every shot has lines of both polarities
         */
        public Sampling build() {
            BitSet seen = new BitSet();
            Arrays.stream(echoes).filter(echo -> echo != NOT_ACQUIRED).forEach(seen::set);
            int missing = seen.nextClearBit(0);
            if (missing == 0 || missing % 2 != 0 || missing < seen.length()) {
                throw new InvalidScanException(
                        "shot %d has no %s line: this is not EPI, or the number of shots is wrong"
                                .formatted(missing / 2, missing % 2 == 0 ? "forward" : "reversed"));
            }
            return new Sampling(echoes.clone());
        }
    }
}
