package org.unghost.solver.assess;

import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * The fine detail of the leading coils' images, as the second difference along one axis. An outline that runs that way
 * meets itself when it is shifted. Taken two pixels apart, the difference is blind to the ringing that every edge sends
 * through the whole image. Rows lie along that axis, and the columns are thinned out.
 */
final class FineDetail {
    private static final int ENOUGH_COLUMNS = 48;
    private static final int APART = 2;

    /** A row's entries: the two parts of each of the leading virtual coils, which hold most of the signal. */
    private static final int ROW = 2 * Kernels.PAIRED;

    private final int rows;
    private final Columns columns;
    private final Lanes[] byBatch;
    private double energy = Double.MIN_NORMAL;

    /** Of the sum of the groups' images {@code [group][coil]}. It lives in the workspace. */
    FineDetail(Stack images, int groups, boolean alongReadout, Workspace workspace) {
        Kernels kernels = workspace.kernels();
        int across = alongReadout ? images.rows() : images.columns();
        int step = Math.max(1, Math.round((float) across / ENOUGH_COLUMNS));
        rows = alongReadout ? images.columns() : images.rows();
        columns = new Columns(across / step, kernels.width());
        Lanes[] pixels = workspace.lanes(columns.batches() * rows * ROW).split(columns.batches());
        int coils = images.channels() / groups;
        float[] row = workspace.floats(2 * images.columns());
        for (int channel = 0; channel < images.channels(); channel++) {
            for (int y = 0; y < (alongReadout ? columns.count() : rows) && channel % coils < Kernels.PAIRED; y++) {
                images.readRow(channel, alongReadout ? y * step : y, row, 0);
                if (alongReadout) {
                    addAsColumn(row, pixels[y / columns.width()], 2 * (channel % coils), y % columns.width());
                } else {
                    addAsRow(row, step, pixels, y * ROW + 2 * (channel % coils));
                }
            }
        }
        byBatch = workspace.lanes(columns.batches() * rows * ROW).split(columns.batches());
        Lanes sum = workspace.lanes(1);
        for (int batch = 0; batch < pixels.length; batch++) {
            kernels.addScaled(-2, pixels[batch], byBatch[batch]);
            addShifted(kernels, pixels[batch], APART % rows, byBatch[batch]);
            addShifted(kernels, pixels[batch], Math.floorMod(-APART, rows), byBatch[batch]);
            kernels.combine(byBatch[batch], byBatch[batch], sum);
            energy += sum.sum();
        }
    }

    private void addAsRow(float[] row, int step, Lanes[] pixels, int entry) {
        int width = columns.width();
        for (int batch = 0, from = 0; batch < pixels.length; batch++) {
            float[] data = pixels[batch].data();
            for (int to = pixels[batch].at(entry), end = to + columns.countIn(batch);
                    to < end;
                    to++, from += 2 * step) {
                data[to] += row[from];
                data[to + width] += row[from + 1];
            }
        }
    }

    private static void addAsColumn(float[] row, Lanes pixels, int entry, int lane) {
        float[] data = pixels.data();
        int width = pixels.width();
        for (int from = 0, to = pixels.at(entry) + lane; from < row.length; from += 2, to += ROW * width) {
            data[to] += row[from];
            data[to + width] += row[from + 1];
        }
    }

    /** Adds to each row the one that lies so far after it, around the end. */
    private void addShifted(Kernels kernels, Lanes pixels, int shift, Lanes sums) {
        int inside = (rows - shift) * ROW;
        kernels.addScaled(1, pixels.slice(shift * ROW, inside), sums.slice(0, inside));
        kernels.addScaled(1, pixels, sums.slice(inside, shift * ROW));
    }

    int rows() {
        return rows;
    }

    Columns columns() {
        return columns;
    }

    /** Of all of it. */
    double energy() {
        return energy;
    }

    /** Of one pixel. */
    float energy(int row, int column) {
        int width = columns.width();
        Lanes batch = byBatch[column / width];
        float[] data = batch.data();
        float sum = 0;
        for (int at = batch.at(row * ROW) + column % width, end = at + ROW * width; at < end; at += width) {
            sum += data[at] * data[at];
        }
        return sum;
    }

    /** Some rows of a batch. */
    Lanes rows(int batch, int first, int count) {
        return byBatch[batch].slice(first * ROW, count * ROW);
    }
}
