package org.unghost.solver.phase;

import java.util.stream.IntStream;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/**
 * The sets and columns on which phases are fitted. A few dozen numbers need far fewer pixels than an image has, and
 * since sets are independent, an even sample of them is the same problem with no approximation but noise.
 */
final class Sites {
    private static final int COLUMNS = 32;
    private static final int SETS = 1024;

    /** Columns with less than this share of the strongest one's energy hold only air. */
    private static final double AIR = 0.01;

    private final int[] sets;
    private final Columns columns;

    Sites(Stack folded, Workspace workspace) {
        float[] energies = folded.energyByPixel(workspace);
        double[] byColumn = new double[folded.columns()];
        double strongest = 0;
        for (int pixel = 0; pixel < energies.length; pixel++) {
            byColumn[pixel % byColumn.length] += energies[pixel];
            strongest = Math.max(strongest, byColumn[pixel % byColumn.length]);
        }
        double air = AIR * strongest;
        int[] filled = IntStream.range(0, byColumn.length)
                .filter(x -> byColumn[x] >= air)
                .toArray();
        int[] picked = spread(Math.max(COLUMNS, COLUMNS * (SETS / COLUMNS / folded.rows())), filled.length);
        columns = new Columns(
                IntStream.of(picked).map(i -> filled[i]).toArray(),
                byColumn.length,
                workspace.kernels().width());
        sets = spread(SETS / picked.length, folded.rows());
    }

    private static int[] spread(int wanted, int available) {
        int count = Math.clamp(wanted, 1, available);
        return IntStream.range(0, count)
                .map(i -> (2 * i + 1) * available / (2 * count))
                .toArray();
    }

    int setCount() {
        return sets.length;
    }

    int set(int index) {
        return sets[index];
    }

    Columns columns() {
        return columns;
    }
}
