package org.unghost.solver.estimate;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Matrix;
import org.unghost.bindings.Op;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseBasis;
import org.unghost.solver.unfold.PhaseMaps;

/** Takes a cost's derivatives by each group's phase at each pixel back to the coefficients of the {@link PhaseMaps}. */
final class PhaseSlopes {
    private final Aliasing aliasing;
    private final Sites sites;
    private final int size;
    private final Workspace workspace;

    /** The sites' rows in one band. */
    private final int rows;

    /** One row for each lane, and one column for each of {@code [batch][band][site][its row][group]}. */
    private final Matrix slopes;

    PhaseSlopes(Aliasing aliasing, Sites sites, int order, Workspace workspace) {
        this.aliasing = aliasing;
        this.sites = sites;
        this.workspace = workspace;
        size = order + 1;
        rows = sites.count() * aliasing.lattice().period();
        int width = workspace.kernels().width();
        int columns = aliasing.batches(workspace).batches() * aliasing.bands() * rows * sites.groups();
        slopes = Matrix.of(workspace.unwrittenFloats((long) width * columns), width, columns);
    }

    /** Once every batch of every site is taken. */
    void addTo(PhaseMaps gradient) {
        int perRow = size * sites.groups();
        Matrix byRow = Matrix.of(alongReadout().data(), perRow, aliasing.bands() * rows);
        Matrix sums = Matrix.allocate(workspace, size, perRow);
        for (int band = 0; band < aliasing.bands(); band++) {
            Blas.multiply(
                    1,
                    functionsAtRows(band),
                    Op.NONE,
                    byRow.block(0, band * rows, perRow, rows),
                    Op.TRANSPOSE,
                    0,
                    sums);
            float[] byGroup = sums.data().toArray(ValueLayout.JAVA_FLOAT);
            for (int group = 1; group < sites.groups(); group++) {
                gradient.addToMapsOf(band, group, byGroup, group * size * size, size);
            }
        }
    }

    /** One row for each function, and one column for each of a batch's columns of the slopes. */
    private Matrix alongReadout() {
        Lanes[] byBatch = PhaseBasis.atColumns(aliasing.columns(), size, workspace);
        Matrix functions = Matrix.allocate(workspace, slopes.rows(), size);
        Matrix sums = Matrix.allocate(workspace, size, slopes.columns() / byBatch.length);
        for (int batch = 0; batch < byBatch.length; batch++) {
            byBatch[batch].save(functions.data(), 0);
            Blas.multiply(
                    1,
                    functions,
                    Op.TRANSPOSE,
                    slopes.block(0, batch * sums.columns(), slopes.rows(), sums.columns()),
                    Op.NONE,
                    1,
                    sums);
        }
        return sums;
    }

    private Matrix functionsAtRows(int band) {
        record Key(int rows, int sets, int sites, double shift, int size) {}
        Key key = new Key(
                aliasing.rows(),
                aliasing.sets(),
                sites.count(),
                aliasing.shifts().get(band),
                size);
        float[] values = workspace.table(key, () -> tabulate(band));
        Matrix functions = Matrix.allocate(workspace, size, rows);
        functions.data().copyFrom(MemorySegment.ofArray(values));
        return functions;
    }

    private float[] tabulate(int band) {
        int period = aliasing.lattice().period();
        double[] down = new double[size];
        float[] values = new float[size * rows];
        for (int row = 0; row < rows; row++) {
            PhaseBasis.values(aliasing.position(band, aliasing.row(sites.set(row / period), row % period)), down);
            for (int y = 0; y < size; y++) {
                values[row * size + y] = (float) down[y];
            }
        }
        return values;
    }

    /** One thread's way to hand in derivatives. */
    final class Writer {
        private final Kernels kernels;
        private final ComplexTile products;
        private final Lanes imaginaryParts;
        private final Lanes weighted;
        private final Lanes[] weightedByBand;

        Writer(Workspace own) {
            kernels = own.kernels();
            int entries = sites.groups() * aliasing.aliases();
            Lanes productEntries = own.lanes(2 * entries);
            products = ComplexTile.ofSplitParts(productEntries, aliasing.aliases(), sites.groups())
                    .transposed();
            imaginaryParts = productEntries.slice(entries, entries);
            weighted = own.lanes(entries);
            weightedByBand = weighted.split(aliasing.bands());
        }

        /** Room for {@code [group][alias]}, whose imaginary parts are the derivatives but for a weight. */
        ComplexTile products() {
            return products;
        }

        /** Takes the products as those of a site's batch, with a weight for each lane. */
        void take(int site, int batch, Lanes weight) {
            kernels.combine(imaginaryParts, weight, weighted);
            for (int band = 0; band < weightedByBand.length; band++) {
                long place = ((long) batch * weightedByBand.length + band) * sites.count() + site;
                weightedByBand[band].save(slopes.data(), place * weightedByBand[band].floats());
            }
        }
    }
}
