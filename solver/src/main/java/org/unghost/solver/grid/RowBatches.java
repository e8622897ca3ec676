package org.unghost.solver.grid;

import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.work.Workspace;

/**
 * One row of every channel of a stack, on the heap, from which batches of pixels go into lanes and back. In lanes a
 * pixel is the real vector {@code [group][real, imaginary][coil]}.
 */
public final class RowBatches {
    private final float[] values;
    private final int channels;
    private final int coils;
    private final int columns;

    public RowBatches(int channels, int coils, int columns, Workspace workspace) {
        this.channels = channels;
        this.columns = columns;
        this.coils = coils;
        values = workspace.floats(2 * channels * columns);
    }

    /** Where a channel's real part lies in a pixel's real vector; its imaginary part lies {@code coils} further. */
    public static int realIndex(int channel, int coils) {
        return channel + channel / coils * coils;
    }

    public void read(Stack stack, int row) {
        for (int channel = 0; channel < channels; channel++) {
            stack.readRow(channel, row, values, 2 * channel * columns);
        }
    }

    public void write(Stack stack, int row) {
        for (int channel = 0; channel < channels; channel++) {
            stack.writeRow(channel, row, values, 2 * channel * columns);
        }
    }

    /** Writes the row's pixels as the columns from {@code first} on, as far as a wider stack reaches. */
    public void writePart(Stack stack, int row, int first) {
        int count = Math.min(columns, stack.columns() - first);
        for (int channel = 0; channel < channels; channel++) {
            stack.writePart(channel, row, first, count, values, 2 * channel * columns);
        }
    }

    /** Fills lanes from a batch of columns; lanes past the last column get zeros. */
    public void gather(Columns selection, int batch, Lanes pixels) {
        float[] target = pixels.data();
        int count = selection.countIn(batch);
        if (count < pixels.width()) {
            pixels.fill(0, pixels.count(), 0);
        }
        for (int channel = 0; channel < channels; channel++) {
            int real = pixels.at(realIndex(channel, coils));
            int imaginary = real + coils * pixels.width();
            for (int lane = 0; lane < count; lane++) {
                int at = 2 * (channel * columns + selection.column(batch, lane));
                target[real + lane] = values[at];
                target[imaginary + lane] = values[at + 1];
            }
        }
    }

    /** Stores lanes in neighbouring columns from {@code first} on, each group turned by its own factor. */
    public void scatter(Lanes pixels, float[] groupFactors, int first) {
        float[] source = pixels.data();
        int count = Math.min(pixels.width(), columns - first);
        for (int channel = 0; channel < channels; channel++) {
            int real = pixels.at(realIndex(channel, coils));
            int imaginary = real + coils * pixels.width();
            float cos = groupFactors[2 * (channel / coils)];
            float sin = groupFactors[2 * (channel / coils) + 1];
            int at = 2 * (channel * columns + first);
            for (int lane = 0; lane < count; lane++) {
                values[at + 2 * lane] = source[real + lane] * cos - source[imaginary + lane] * sin;
                values[at + 2 * lane + 1] = source[real + lane] * sin + source[imaginary + lane] * cos;
            }
        }
    }

    /** Stores lanes in neighbouring columns from {@code first} on, as they are. */
    public void scatter(Lanes pixels, int first) {
        float[] source = pixels.data();
        int count = Math.min(pixels.width(), columns - first);
        for (int channel = 0; channel < channels; channel++) {
            int real = pixels.at(realIndex(channel, coils));
            int imaginary = real + coils * pixels.width();
            int at = 2 * (channel * columns + first);
            for (int lane = 0; lane < count; lane++) {
                values[at + 2 * lane] = source[real + lane];
                values[at + 2 * lane + 1] = source[imaginary + lane];
            }
        }
    }
}
