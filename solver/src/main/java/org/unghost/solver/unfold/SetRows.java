package org.unghost.solver.unfold;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.RowBatches;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.work.Workspace;

/**
 * The image rows that one set's pixels lie in, on the heap, for a stack of {@code [band][group][coil]}. A pixel's tile
 * is {@code [group][real, imaginary][coil]}.
 */
public final class SetRows {
    private final Aliasing aliasing;
    private final Columns columns;
    private final Stack[] bands;
    private final RowBatches[] rows;

    public SetRows(Aliasing aliasing, Stack images, int coils, Workspace workspace) {
        this.aliasing = aliasing;
        columns = aliasing.batches(workspace);
        int channels = images.channels() / aliasing.bands();
        bands = new Stack[aliasing.bands()];
        Arrays.setAll(bands, band -> images.slice(band * channels, channels));
        rows = new RowBatches[aliasing.aliases()];
        Arrays.setAll(rows, _ -> new RowBatches(channels, coils, aliasing.columns(), workspace));
    }

    public void read(int set) {
        for (int alias = 0; alias < rows.length; alias++) {
            rows[alias].read(bands[aliasing.band(alias)], aliasing.row(set, alias));
        }
    }

    public void gather(int alias, int batch, Lanes pixel) {
        rows[alias].gather(columns, batch, pixel);
    }

    public void scatter(int alias, int batch, Lanes pixel) {
        rows[alias].scatter(pixel, batch * pixel.width());
    }

    public void write(int set) {
        write(set, _ -> 0);
    }

    /** Writes each band so many rows further back. */
    void write(int set, IntUnaryOperator rollOfBand) {
        for (int alias = 0; alias < rows.length; alias++) {
            int band = aliasing.band(alias);
            int row = aliasing.row(set, alias) - rollOfBand.applyAsInt(band);
            rows[alias].write(bands[band], Math.floorMod(row, aliasing.rows()));
        }
    }
}
