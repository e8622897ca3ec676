package org.unghost.solver.grid;

import org.jspecify.annotations.Nullable;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.RowKernels;
import org.unghost.solver.work.Workspace;

/**
 * One row of every channel of a stack, on the heap, from which batches of pixels go into lanes and back. In lanes a
 * pixel is the real vector {@code [group][real, imaginary][coil]}.
 */
public final class RowBatches {
    private final RowKernels kernels;
    private final int channels;
    private final int coils;
    private final int columns;

    /** Each row is padded with zeros to whole batches. */
    private final float[] values;

    private final int step;

    private final ComplexKernels complex;
    private final Lanes turns;
    private final ComplexTile turnsForEachCoil;
    private final ComplexTile turned;

    private @Nullable Lanes viewed;
    private @Nullable ComplexTile view;

    public RowBatches(int channels, int coils, int columns, Workspace workspace) {
        this.channels = channels;
        this.columns = columns;
        this.coils = coils;
        kernels = workspace.kernels().rows();
        int width = workspace.kernels().width();
        step = 2 * Math.ceilDiv(columns, width) * width;
        values = workspace.floats(channels * step);
        complex = workspace.kernels().complex();
        int groups = channels / coils;
        turns = workspace.lanes(2 * groups);
        turnsForEachCoil = ComplexTile.of(turns, groups, 1).repeated(groups, coils);
        turned = workspace.complex(groups, coils);
    }

    /** Where a channel's real part lies in a pixel's real vector; its imaginary part lies {@code coils} further. */
    public static int realIndex(int channel, int coils) {
        return channel + channel / coils * coils;
    }

    public void read(Stack stack, int row) {
        for (int channel = 0; channel < channels; channel++) {
            stack.readRow(channel, row, values, channel * step);
        }
    }

    public void write(Stack stack, int row) {
        for (int channel = 0; channel < channels; channel++) {
            stack.writeRow(channel, row, values, channel * step);
        }
    }

    /** Writes the row's pixels as the columns from {@code first} on, as far as a wider stack reaches. */
    public void writePart(Stack stack, int row, int first) {
        int count = Math.min(columns, stack.columns() - first);
        for (int channel = 0; channel < channels; channel++) {
            stack.writePart(channel, row, first, count, values, channel * step);
        }
    }

    /** Fills lanes from a batch of columns; lanes past the last column get zeros. */
    public void gather(int batch, Lanes pixels) {
        kernels.split(values, 2 * batch * pixels.width(), step, view(pixels));
    }

    /** Stores lanes as a batch of columns. A row that was stored to must not be gathered from. */
    public void scatter(Lanes pixels, int batch) {
        kernels.join(view(pixels), values, 2 * batch * pixels.width(), step);
    }

    /** The same, with each group turned by its own factor. */
    public void scatter(Lanes pixels, float[] groupFactors, int batch) {
        ComplexTile tile = view(pixels);
        for (int group = 0; group < tile.rows(); group++) {
            turns.fill(2 * group, 1, groupFactors[2 * group]);
            turns.fill(2 * group + 1, 1, groupFactors[2 * group + 1]);
        }
        complex.multiply(tile, turnsForEachCoil, turned);
        kernels.join(turned, values, 2 * batch * pixels.width(), step);
    }

    /** Callers pass the same lanes over and over. */
    private ComplexTile view(Lanes pixels) {
        if (view == null || !pixels.equals(viewed)) {
            viewed = pixels;
            view = ComplexTile.ofSplitRows(pixels, channels / coils, coils);
        }
        return view;
    }
}
