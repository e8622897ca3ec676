package org.unghost.solver.assess;

import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Median;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * Finds faint copies of an image within itself. Distant places of an object have unrelated detail, so where a tile's
 * fainter detail b follows the stronger detail a of another beyond chance, it is a ghost. With {@code c = a^H b} at each
 * pixel, that ghost's energy is
 *
 * <pre>max(0, |sum c|^2 - CHANCE sum |c|^2) / sum |a|^2</pre>
 *
 * Noise raises both terms alike. An object may resemble itself too, but then it does so a few pixels further as well.
 */
final class GhostTrace {
    /** Unrelated detail gives up to twice {@code sum |c|^2}, since neighbouring pixels are alike. */
    private static final double CHANCE = 4;

    /** Tiles along each axis. A ghost's strength and phase must change little across one. */
    private static final int TILES = 6;

    /** A ghost has less than this share of its source's energy. The cells of a grid phantom are equally bright. */
    private static final float FAINTER = 0.7f;

    /**
     * A source has this many times its tile's median energy. Unfolding gives pixels that alias a part of each other's noise,
     * which would pass for a ghost, and this leaves out six sevenths of it.
     */
    private static final float ABOVE_NOISE = 5;

    /** The pixels beside a shift at which a ghost no longer matches. */
    private static final int ASIDE = 3;

    /** A tile's sums of c's two parts, of |c|^2 and of |a|^2. */
    private static final int SUMS = 4;

    private final Kernels kernels;
    private final FineDetail detail;
    private final int rows;
    private final Columns columns;

    /** The least energy of a source, for each row of tiles and batch of columns. */
    private final Lanes[] floors;

    /** For each batch of columns. */
    private final Lanes[] sums;

    /** Of the mean of the groups' images {@code [group][coil]}. The arrays live in the workspace.
     *
     * @param noisiness from 0 to 1: how far the median detail is noise that unfolding has shared out
     */
    GhostTrace(Stack images, int groups, boolean alongReadout, double noisiness, Workspace workspace) {
        kernels = workspace.kernels();
        detail = new FineDetail(images, groups, alongReadout, workspace);
        rows = detail.rows();
        columns = detail.columns();
        floors = workspace.lanes(TILES * columns.batches()).split(TILES * columns.batches());
        sums = workspace.lanes(SUMS * columns.batches()).split(columns.batches());
        float[] energies = workspace.floats(Math.ceilDiv(rows, TILES) * Math.ceilDiv(columns.count(), TILES));
        for (int tile = 0; tile < TILES * TILES && noisiness > 0; tile++) {
            int down = tile / TILES;
            float floor = (float) noisiness * ABOVE_NOISE * median(down, tile % TILES, energies);
            for (int x = firstColumn(tile % TILES); x < firstColumn(tile % TILES + 1); x++) {
                floors[down * columns.batches() + x / columns.width()].set(0, x % columns.width(), floor);
            }
        }
    }

    private int firstRow(int tile) {
        return Math.ceilDiv(tile * rows, TILES);
    }

    private int firstColumn(int tile) {
        return tile * columns.count() / TILES;
    }

    private float median(int down, int across, float[] energies) {
        int count = 0;
        for (int y = firstRow(down), end = firstRow(down + 1); y < end; y += 2) {
            for (int x = firstColumn(across), last = firstColumn(across + 1); x < last; x++) {
                energies[count++] = detail.energy(y, x);
            }
        }
        return Median.of(energies, count);
    }

    /** The share of the detail's energy that is a ghost from this part of the field of view away, either way. */
    double share(double part) {
        int shift = (int) Math.round(part * rows);
        if (shift < 2 * ASIDE) {
            return 0;
        }
        if (2 * shift == rows) {
            return Math.max(0, (matched(shift) - matched(shift - ASIDE)) / 2);
        }
        return Math.max(0, matched(shift) - (matched(shift - ASIDE) + matched(shift + ASIDE)) / 2);
    }

    /** Each pair counts for the direction in which it fades, if any. */
    private double matched(int shift) {
        double ghost = 0;
        for (int down = 0; down < TILES; down++) {
            ghost += ghostsOf(down, shift) + ghostsOf(down, rows - shift);
        }
        return ghost / detail.energy();
    }

    /** The energy of those that a row of tiles has, so many rows further on. */
    private double ghostsOf(int down, int shift) {
        int end = firstRow(down + 1);
        for (int batch = 0; batch < sums.length; batch++) {
            sums[batch].fill(0, SUMS, 0);
            for (int y = firstRow(down); y < end; ) {
                int other = (y + shift) % rows;
                int count = Math.min(end - y, rows - other);
                kernels.addWhereFainter(
                        detail.rows(batch, y, count),
                        detail.rows(batch, other, count),
                        FAINTER,
                        floors[down * sums.length + batch],
                        sums[batch]);
                y += count;
            }
        }
        double ghost = 0;
        for (int across = 0; across < TILES; across++) {
            double real = sum(0, across);
            double imaginary = sum(1, across);
            double excess = real * real + imaginary * imaginary - CHANCE * sum(2, across);
            ghost += excess > 0 ? excess / sum(3, across) : 0;
        }
        return ghost;
    }

    private double sum(int which, int across) {
        int width = columns.width();
        double sum = 0;
        for (int x = firstColumn(across), end = firstColumn(across + 1); x < end; x++) {
            sum += sums[x / width].get(which, x % width);
        }
        return sum;
    }
}
