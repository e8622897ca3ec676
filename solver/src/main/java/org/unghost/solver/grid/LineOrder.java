package org.unghost.solver.grid;

import org.unghost.Polarity;
import org.unghost.Sampling;

/**
 * The acquired lines, sorted by group and then by line. A <em>group</em> is one polarity of one shot, numbered
 * {@code 2 * shot + polarity}; a <em>row</em> is a line's place in this order.
 */
public final class LineOrder {
    private final Sampling sampling;
    private final int[] lines;
    private final int[] firstRows;
    private final int acceleration;

    public LineOrder(Sampling sampling) {
        this.sampling = sampling;
        int[] acquired = sampling.acquiredLines();
        acceleration = sampling.acceleration();
        lines = new int[acquired.length];
        firstRows = new int[2 * sampling.shots() + 1];
        int row = 0;
        for (int group = 0; group < groups(); group++) {
            for (int line : acquired) {
                if (sampling.shot(line) == group / 2 && sampling.polarity(line) == polarity(group)) {
                    lines[row++] = line;
                }
            }
            firstRows[group + 1] = row;
        }
    }

    public static Polarity polarity(int group) {
        return group % 2 == 0 ? Polarity.FORWARD : Polarity.REVERSE;
    }

    public Sampling sampling() {
        return sampling;
    }

    public int acceleration() {
        return acceleration;
    }

    public int groups() {
        return firstRows.length - 1;
    }

    public int rows() {
        return lines.length;
    }

    /** A group's rows run from this to the next group's first row. */
    public int firstRow(int group) {
        return firstRows[group];
    }

    public int line(int row) {
        return lines[row];
    }

    /** A row's distance from the centre of k-space, in lines. */
    public int frequency(int row) {
        return lines[row] - sampling.lines() / 2;
    }
}
