package org.unghost.solver.operator;

import java.util.stream.IntStream;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Neighbourhood.Offset;

/**
 * The places in k-space at which a LORAKS matrix looks through a neighbourhood: one for each of its rows.
 *
 * @param wrapAround whether every sample is a centre; otherwise only those whose whole neighbourhood exists
 * @param mirrored whether the neighbourhood around the opposite frequency must exist too, as for the S matrix
 */
record Windows(int lines, int samples, Neighbourhood neighbourhood, boolean wrapAround, boolean mirrored) {
    int count() {
        return span(lines) * span(samples);
    }

    /** For every centre n, the index in a plane of the sample {@code sign * n - offset}. */
    int[] indices(int sign, Offset offset) {
        int[] columns = along(samples, sign, offset.samples());
        int[] rows = along(lines, sign, offset.lines());
        int[] indices = new int[count()];
        int at = 0;
        for (int row : rows) {
            for (int column : columns) {
                indices[at++] = row * samples + column;
            }
        }
        return indices;
    }

    private int[] along(int size, int sign, int offset) {
        int centre = size / 2;
        return IntStream.range(first(size), first(size) + span(size))
                .map(index -> Math.floorMod(centre + sign * (index - centre) - offset, size))
                .toArray();
    }

    /** An even grid's lowest frequency has no opposite. */
    private int first(int size) {
        return wrapAround ? 0 : neighbourhood.radius() + (mirrored && size % 2 == 0 ? 1 : 0);
    }

    private int span(int size) {
        return wrapAround ? size : Math.max(0, size - neighbourhood.radius() - first(size));
    }
}
