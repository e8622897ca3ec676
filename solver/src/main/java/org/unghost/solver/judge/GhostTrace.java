package org.unghost.solver.judge;

import java.util.Arrays;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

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

    /** The pixels beside a shift at which a ghost no longer matches. */
    private static final int ASIDE = 3;

    /** More columns than this are thinned out. */
    private static final int ENOUGH_COLUMNS = 48;

    /** The leading virtual coils, which hold most of the signal. */
    private static final int MOST_COILS = 3;

    private final int coils;
    private final int rows;
    private final int columns;

    /** {@code [coil][row][column]}, where rows are along the shift. */
    private final float[] real;

    private final float[] imaginary;
    private final float[] energy;
    private double total = Double.MIN_NORMAL;

    /** Of the mean of the groups' images {@code [group][coil]}. The arrays live in the workspace. */
    GhostTrace(Stack images, int groups, boolean alongReadout, Workspace workspace) {
        int across = alongReadout ? images.rows() : images.columns();
        int step = Math.max(1, across / ENOUGH_COLUMNS);
        coils = Math.min(MOST_COILS, images.channels() / groups);
        rows = alongReadout ? images.columns() : images.rows();
        columns = across / step;
        real = workspace.floats(coils * rows * columns);
        imaginary = workspace.floats(real.length);
        energy = workspace.floats(rows * columns);
        float[] plane = workspace.floats(2 * images.pixels());
        float[] row = workspace.floats(2 * images.columns());
        for (int coil = 0; coil < coils; coil++) {
            Arrays.fill(plane, 0);
            for (int channel = coil; channel < images.channels(); channel += images.channels() / groups) {
                for (int y = 0; y < images.rows(); y++) {
                    images.readRow(channel, y, row, 0);
                    for (int i = 0; i < row.length; i++) {
                        plane[y * row.length + i] += row[i];
                    }
                }
            }
            takeDetail(plane, alongReadout ? 2 : row.length, step * (alongReadout ? row.length : 2), coil);
        }
        for (float value : energy) {
            total += value;
        }
    }

    /**
     * The second difference along the shift, since an outline that runs that way meets itself. Taken two pixels apart, it
     * is blind to the ringing that every edge sends through the whole image.
     */
    private void takeDetail(float[] plane, int rowStride, int columnStride, int coil) {
        for (int y = 0; y < rows; y++) {
            int before = Math.floorMod(y - 2, rows) * rowStride;
            int after = (y + 2) % rows * rowStride;
            for (int x = 0; x < columns; x++) {
                int column = x * columnStride;
                int here = y * rowStride + column;
                float re = plane[before + column] + plane[after + column] - 2 * plane[here];
                float im = plane[before + column + 1] + plane[after + column + 1] - 2 * plane[here + 1];
                real[(coil * rows + y) * columns + x] = re;
                imaginary[(coil * rows + y) * columns + x] = im;
                energy[y * columns + x] += re * re + im * im;
            }
        }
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

    private double matched(int shift) {
        // For each direction and tile: the sums of c's two parts, of |c|^2 and of |a|^2.
        double[] sums = new double[2 * TILES * TILES * 4];
        for (int y = 0; y < rows; y++) {
            int other = (y + shift) % rows;
            for (int tile = 0; tile < TILES; tile++) {
                int forward = 4 * (y * TILES / rows * TILES + tile);
                int backward = 4 * ((TILES + other * TILES / rows) * TILES + tile);
                for (int x = tile * columns / TILES; x < (tile + 1) * columns / TILES; x++) {
                    int a = y * columns + x;
                    int b = other * columns + x;
                    if (energy[b] < FAINTER * energy[a]) {
                        add(a, b, sums, forward);
                    } else if (energy[a] < FAINTER * energy[b]) {
                        add(b, a, sums, backward);
                    }
                }
            }
        }
        double ghost = 0;
        for (int at = 0; at < sums.length; at += 4) {
            double excess = sums[at] * sums[at] + sums[at + 1] * sums[at + 1] - CHANCE * sums[at + 2];
            ghost += excess > 0 ? excess / sums[at + 3] : 0;
        }
        return ghost / total;
    }

    private void add(int a, int b, double[] sums, int at) {
        double re = 0;
        double im = 0;
        for (int first = 0; first < real.length; first += energy.length) {
            re += real[first + a] * real[first + b] + imaginary[first + a] * imaginary[first + b];
            im += real[first + a] * imaginary[first + b] - imaginary[first + a] * real[first + b];
        }
        sums[at] += re;
        sums[at + 1] += im;
        sums[at + 2] += re * re + im * im;
        sums[at + 3] += energy[a];
    }
}
