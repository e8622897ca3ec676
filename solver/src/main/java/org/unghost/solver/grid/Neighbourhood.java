package org.unghost.solver.grid;

import java.util.ArrayList;
import java.util.List;

/**
 * The offsets within a disc of k-space. The centre comes first; then each offset is followed by its negative.
 *
 * @param radius in samples: 2 gives 13 offsets, 3 gives 29
 */
public record Neighbourhood(int radius, List<Offset> offsets) {
    /** A step along the phase encoding and the readout. */
    public record Offset(int lines, int samples) {}

    public static Neighbourhood disc(int radius) {
        List<Offset> offsets = new ArrayList<>();
        offsets.add(new Offset(0, 0));
        for (int y = 0; y <= radius; y++) {
            for (int x = y == 0 ? 1 : -radius; x <= radius; x++) {
                if (x * x + y * y <= radius * radius) {
                    offsets.add(new Offset(y, x));
                    offsets.add(new Offset(-y, -x));
                }
            }
        }
        return new Neighbourhood(radius, List.copyOf(offsets));
    }

    /** P, the number of offsets. */
    public int size() {
        return offsets.size();
    }
}
