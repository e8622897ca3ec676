package org.unghost.solver.unfold;

import java.util.function.IntUnaryOperator;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.RowKernels;
import org.unghost.solver.work.Workspace;

/**
 * The image rows that one set's pixels lie in, on the heap, for a stack of {@code [band][channel]}. A batch of them is
 * the tile {@code [alias][channel]}.
 */
public final class SetRows {
    private final Aliasing aliasing;
    private final RowKernels kernels;
    private final Stack images;
    private final int channels;
    private final int width;

    /** {@code [alias][channel]}, each row padded with zeros to whole batches. */
    private final float[] values;

    private final int step;

    public SetRows(Aliasing aliasing, Stack images, Workspace workspace) {
        this.aliasing = aliasing;
        this.images = images;
        kernels = workspace.kernels().rows();
        channels = images.channels() / aliasing.bands();
        width = workspace.kernels().width();
        step = 2 * Math.ceilDiv(aliasing.columns(), width) * width;
        values = workspace.floats(aliasing.aliases() * channels * step);
    }

    public void read(int set) {
        for (int alias = 0; alias < aliasing.aliases(); alias++) {
            int first = aliasing.band(alias) * channels;
            int row = aliasing.row(set, alias);
            for (int channel = 0; channel < channels; channel++) {
                images.readRow(first + channel, row, values, (alias * channels + channel) * step);
            }
        }
    }

    public void gather(int batch, ComplexTile pixels) {
        kernels.split(values, 2 * batch * width, step, pixels);
    }

    public void scatter(int batch, ComplexTile pixels) {
        kernels.join(pixels, values, 2 * batch * width, step);
    }

    /** Stores one alias's channels, which are the tile's entries row by row. */
    public void scatter(int alias, int batch, ComplexTile pixel) {
        kernels.join(pixel, values, alias * channels * step + 2 * batch * width, step);
    }

    public void write(int set) {
        write(set, _ -> 0);
    }

    /** Writes each band so many rows further back. */
    void write(int set, IntUnaryOperator rollOfBand) {
        for (int alias = 0; alias < aliasing.aliases(); alias++) {
            int band = aliasing.band(alias);
            int row = Math.floorMod(aliasing.row(set, alias) - rollOfBand.applyAsInt(band), aliasing.rows());
            for (int channel = 0; channel < channels; channel++) {
                images.writeRow(band * channels + channel, row, values, (alias * channels + channel) * step);
            }
        }
    }
}
