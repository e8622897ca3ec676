package org.unghost.solver.field;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

import java.lang.foreign.MemorySegment;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Matrix;
import org.unghost.bindings.Op;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.runtime.Workspace;

/**
 * A quadratic cost {@code sum over pixels of u^T Q(pixel) u}. The symmetric matrix Q varies over the image as a short
 * sum of harmonics, so it is known on any grid and never stored pixel by pixel.
 *
 * @param order the length of a pixel's real vector u
 * @param coefficients one row for each entry of Q's lower triangle, one column for each harmonic
 */
public record Field(Harmonics harmonics, int order, Matrix coefficients) {
    public static Field zero(Harmonics harmonics, int order, Workspace workspace) {
        return new Field(harmonics, order, Matrix.allocate(workspace, triangle(order), harmonics.count()));
    }

    public void copyFrom(Field other) {
        coefficients.data().copyFrom(other.coefficients.data());
    }

    /**
     * Adds the cost {@code weight / P * trace(Gram (I - V V^T))} of what lies outside a subspace. At weight 1, its
     * matrices have eigenvalues between 0 and 1.
     */
    public void addOutside(Matrix basis, float weight, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Matrix projector = Matrix.allocate(scope, basis.rows(), basis.rows());
            Blas.multiply(1, basis, Op.NONE, basis, Op.TRANSPOSE, 0, projector);
            addTraceWith(projector, -weight / harmonics.waves(), scope);
        }
        // The squares of the P waves add up to P.
        addToDiagonal(weight);
    }

    /** Adds the cost {@code weight * trace(Gram W)} for a symmetric W, indexed as {@link Moments#gram} is. */
    public void addTraceWith(Matrix weights, float weight, Workspace workspace) {
        int waves = harmonics.waves();
        try (Workspace scope = workspace.nested()) {
            Matrix blocks = Matrix.allocate(scope, waves * waves, triangle(order));
            int stride = weights.stride();
            float[] strip = scope.floats((waves - 1) * stride + order * waves);
            float[] block = scope.floats(waves * waves);
            for (int d = 0; d < order; d++) {
                MemorySegment.copy(
                        weights.data(), JAVA_FLOAT, (long) d * waves * stride * Float.BYTES, strip, 0, strip.length);
                for (int c = d; c < order; c++) {
                    for (int q = 0; q < waves; q++) {
                        System.arraycopy(strip, q * stride + c * waves, block, q * waves, waves);
                    }
                    MemorySegment.copy(
                            block,
                            0,
                            blocks.data(),
                            JAVA_FLOAT,
                            (long) entry(c, d) * block.length * Float.BYTES,
                            block.length);
                }
            }
            Blas.multiply(weight, blocks, Op.TRANSPOSE, harmonics.products(scope), Op.TRANSPOSE, 1, coefficients);
        }
    }

    public void addToDiagonal(float value) {
        for (int i = 0; i < order; i++) {
            coefficients.set(entry(i, i), 0, coefficients.get(entry(i, i), 0) + value);
        }
    }

    /** Adds {@code weight} times a cost on one group's coils, for every group. */
    public void addForEachGroup(Field group, float weight, Workspace workspace) {
        float[] own = read(workspace);
        float[] added = group.read(workspace);
        for (int harmonic = 0; harmonic < harmonics.count(); harmonic++) {
            for (int row = 0; row < order; row++) {
                int within = row % group.order;
                int target = harmonic * triangle(order) + entry(row, row - within);
                int source = harmonic * triangle(group.order) + triangle(within);
                for (int column = 0; column <= within; column++) {
                    own[target + column] += weight * added[source + column];
                }
            }
        }
        coefficients.data().copyFrom(MemorySegment.ofArray(own));
    }

    /** The cost of the images that have these moments. */
    public double costOf(Moments moments) {
        return traceOfProducts(
                coefficients.data().toArray(JAVA_FLOAT), moments.sums().data().toArray(JAVA_FLOAT));
    }

    /** Of two runs of symmetric matrices, each as its lower triangle. */
    private double traceOfProducts(float[] one, float[] other) {
        double sum = 0;
        for (int at = 0; at < one.length; ) {
            for (int row = 0; row < order; row++) {
                for (int column = 0; column <= row; column++, at++) {
                    sum += (column < row ? 2.0 : 1.0) * one[at] * other[at];
                }
            }
        }
        return sum;
    }

    /**
     * For a cost on one group's coils that is complex-linear: its Hermitian matrix along each row of a grid, with the
     * field moved along the phase encoding by {@code shift} fields of view. Each row has a column, {@code [readout
     * harmonic][coil][coil][real, imaginary]}.
     */
    public Matrix hermitianRows(int rows, double shift, Workspace workspace) {
        int coils = order / 2;
        int perAxis = harmonics.perAxis();
        Matrix result = Matrix.allocate(workspace, perAxis * 2 * coils * coils, rows);
        try (Workspace scope = workspace.nested()) {
            float[] complex = scope.floats(result.rows() * perAxis);
            unpack(read(scope), complex);
            Matrix byPhaseHarmonic = Matrix.allocate(scope, result.rows(), perAxis);
            byPhaseHarmonic.data().copyFrom(MemorySegment.ofArray(complex));
            Matrix alongPhase = Matrix.allocate(scope, perAxis, rows);
            for (int i = 0; i < perAxis * rows; i++) {
                alongPhase.set(
                        i % perAxis,
                        i / perAxis,
                        Harmonics.value(i % perAxis, Columns.position(i / perAxis, rows) - shift));
            }
            Blas.multiply(1, byPhaseHarmonic, Op.NONE, alongPhase, Op.NONE, 0, result);
        }
        return result;
    }

    /** Takes lower triangles of {@code (re, -im; im, re)} to whole complex matrices. */
    private void unpack(float[] real, float[] complex) {
        int coils = order / 2;
        for (int at = 0, first = 0; at < complex.length; first += triangle(order)) {
            for (int row = 0; row < coils; row++) {
                for (int column = 0; column < coils; column++) {
                    complex[at++] = real[first + entry(row, column)];
                    complex[at++] = real[first + entry(coils + row, column)];
                }
            }
        }
    }

    /** One entry of Q at a position in fields of view: the plain twin of {@link FieldRows}. */
    public double valueAt(int row, int column, double y, double x) {
        double sum = 0;
        for (int harmonic = 0; harmonic < harmonics.count(); harmonic++) {
            sum += (double) coefficients.get(entry(row, column), harmonic)
                    * Harmonics.value(harmonic / harmonics.perAxis(), y)
                    * Harmonics.value(harmonic % harmonics.perAxis(), x);
        }
        return sum;
    }

    /** A copy of the coefficients on the heap. */
    float[] read(Workspace workspace) {
        float[] values = workspace.floats(triangle(order) * harmonics.count());
        MemorySegment.copy(coefficients.data(), JAVA_FLOAT, 0, values, 0, values.length);
        return values;
    }
}
