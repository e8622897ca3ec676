package org.unghost.solver.phase;

import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

import java.util.Arrays;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.field.Field;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.SymmetricTile;
import org.unghost.solver.work.Workspace;

/** The calibration cost read as a Gaussian prior: each pixel's coil covariance is the inverse of its matrix. */
final class CoilCovariances {
    /** The cost of a signal that the calibration accepts entirely. */
    private static final float RIDGE = 3e-5f;

    private final FieldRows field;
    private final Lattice lattice;
    private final Kernels kernels;
    private final float[][] rowCoefficients;
    private final SymmetricTile tile;
    private final Lanes unpadded;

    CoilCovariances(FieldRows field, Lattice lattice, Workspace workspace) {
        this.field = field;
        this.lattice = lattice;
        kernels = workspace.kernels();
        rowCoefficients = new float[lattice.period()][];
        Arrays.setAll(rowCoefficients, _ -> field.newRow(workspace));
        tile = workspace.tile(Math.ceilDiv(field.order(), SymmetricTile.BLOCK) * SymmetricTile.BLOCK);
        unpadded = tile.entries().slice(0, triangle(field.order()));
        // An identity block pads the order; inversion leaves it as it is.
        for (int i = field.order(); i < tile.order(); i++) {
            tile.entries().fill(entry(i, i), 1, 1);
        }
    }

    static FieldRows field(NullSpace calibration, Lattice lattice, Workspace workspace) {
        Field field = calibration.field(workspace);
        field.addToDiagonal(RIDGE);
        return FieldRows.of(field, lattice.rows(), workspace);
    }

    void selectSet(int set) {
        for (int alias = 0; alias < rowCoefficients.length; alias++) {
            field.read(set + alias * lattice.sets(), rowCoefficients[alias]);
        }
    }

    /** Writes each alias's {@code [real, imaginary][coil][coil]} for the batch of columns that has these harmonics. */
    void write(Lanes harmonics, Lanes[] covariances) {
        for (int alias = 0; alias < rowCoefficients.length; alias++) {
            kernels.evaluate(rowCoefficients[alias], harmonics, unpadded);
            kernels.invert(tile);
            kernels.toHermitian(unpadded, field.order() / 2, covariances[alias]);
        }
    }
}
