package org.unghost.solver.prepare;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.util.Arrays;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.EchoTrain;

/** The energy of each raw sample, and which rows lie beside each other in k-space. */
final class SampleEnergies {
    static final int ALL_COILS = -1;
    static final int NO_ROW = -1;

    private final Stack lines;
    private final EchoTrain train;

    /** Over the coils, as they were at first. */
    private final float[] sums;

    /** The rows in the order of their lines, and each row's place in it. */
    private final int[] rising;

    private final int[] places;
    private final int[] groups;

    SampleEnergies(Stack lines, EchoTrain train, float[] sums) {
        this.lines = lines;
        this.train = train;
        this.sums = sums;
        rising = new int[lines.rows()];
        places = new int[lines.rows()];
        groups = new int[lines.rows()];
        int[] acquired = train.acquiredLines();
        for (int group = 0; group < train.groups(); group++) {
            for (int row = train.firstRow(group); row < train.firstRow(group + 1); row++) {
                groups[row] = group;
                places[row] = Arrays.binarySearch(acquired, train.line(row));
                rising[places[row]] = row;
            }
        }
    }

    Stack lines() {
        return lines;
    }

    EchoTrain train() {
        return train;
    }

    int group(int row) {
        return groups[row];
    }

    /** The row that lies so many acquired lines further up, or {@link #NO_ROW}. */
    int beside(int row, int steps) {
        int place = places[row] + steps;
        return place >= 0 && place < rising.length ? rising[place] : NO_ROW;
    }

    /** The same among the lines of the row's own group, whose echoes lie at the same sample. */
    int besideInGroup(int row, int steps) {
        int other = row + steps;
        return other >= 0 && other < groups.length && groups[other] == groups[row] ? other : NO_ROW;
    }

    boolean holds(int row, int sample) {
        return row != NO_ROW && sample >= 0 && sample < lines.columns();
    }

    float of(int row, int sample) {
        return sums[row * lines.columns() + sample];
    }

    float of(int coil, int row, int sample) {
        if (coil == ALL_COILS) {
            return of(row, sample);
        }
        float real = lines.data().getAtIndex(JAVA_FLOAT, index(coil, row, sample));
        float imaginary = lines.data().getAtIndex(JAVA_FLOAT, index(coil, row, sample) + 1);
        return real * real + imaginary * imaginary;
    }

    /** Of a sample's real part among the lines' floats. */
    long index(int coil, int row, int sample) {
        return 2 * (((long) coil * lines.rows() + row) * lines.columns() + sample);
    }

    /** Leaves a spike out of the sums over the coils. */
    void discount(Spike spike) {
        for (int sample = spike.first(); sample <= spike.last(); sample++) {
            float rest = 0;
            for (int coil = 0; coil < lines.channels(); coil++) {
                rest += spike.reaches(coil) ? 0 : of(coil, spike.row(), sample);
            }
            sums[spike.row() * lines.columns() + sample] = rest;
        }
    }

    double total() {
        double total = 0;
        for (float sum : sums) {
            total += sum;
        }
        return total;
    }

    /** The first sample from {@code from} on that passes {@code least}, and the weaker of two other rows by a factor. */
    int nextAbove(int row, int from, int below, int above, float factor, double least) {
        int at = row * lines.columns();
        return nextAbove(
                        sums,
                        at + from,
                        at + lines.columns(),
                        (below - row) * lines.columns(),
                        (above - row) * lines.columns(),
                        factor,
                        (float) least)
                - at;
    }

    private static int nextAbove(float[] sums, int from, int to, int below, int above, float factor, float least) {
        int i = from;
        while (i < to
                && !(sums[i] > least && (sums[i] > factor * sums[i + below] || sums[i] > factor * sums[i + above]))) {
            i++;
        }
        return i;
    }
}
