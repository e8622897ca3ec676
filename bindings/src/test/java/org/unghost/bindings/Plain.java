package org.unghost.bindings;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Random;

/** A complex matrix in double precision with plain loops: what the native results are compared with. */
final class Plain {
    private static final int MARGIN = 2;

    final int rows;
    final int columns;
    private final double[][] re;
    private final double[][] im;

    Plain(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        re = new double[rows][columns];
        im = new double[rows][columns];
    }

    static Plain random(Random random, int rows, int columns, boolean complex) {
        var plain = new Plain(rows, columns);
        plain.forEach((i, j) -> plain.set(i, j, random.nextFloat(-1, 1), complex ? random.nextFloat(-1, 1) : 0));
        return plain;
    }

    static Plain positiveDefinite(Random random, int order, boolean complex) {
        Plain factor = random(random, order, order, complex);
        return factor.times(factor.apply(Op.ADJOINT)).combine(1f / Math.max(1, order), identity(order), 1);
    }

    static Plain diagonal(float[] values) {
        var plain = new Plain(values.length, values.length);
        plain.forEach((i, j) -> plain.set(i, j, i == j ? values[i] : 0, 0));
        return plain;
    }

    static Plain identity(int order) {
        var plain = new Plain(order, order);
        plain.forEach((i, j) -> plain.set(i, j, i == j ? 1 : 0, 0));
        return plain;
    }

    /** The DFT matrix. */
    static Plain fourier(int order, int sign) {
        var plain = new Plain(order, order);
        double step = sign * Math.TAU / order;
        plain.forEach((i, j) -> plain.set(i, j, Math.cos(step * i * j), Math.sin(step * i * j)));
        return plain;
    }

    static Plain of(ColumnMajor matrix) {
        var plain = new Plain(matrix.rows(), matrix.columns());
        plain.forEach((i, j) -> {
            switch (matrix) {
                case Matrix real -> plain.set(i, j, real.get(i, j), 0);
                case ComplexMatrix complex -> plain.set(i, j, complex.re(i, j), complex.im(i, j));
            }
        });
        return plain;
    }

    /** A copy as a block within NaNs, so that a wrong stride or offset spoils the result. */
    Matrix real() {
        Matrix whole = Matrix.allocate(Arena.ofAuto(), rows + 2 * MARGIN, columns + 2 * MARGIN);
        poison(whole.data());
        Matrix block = whole.block(MARGIN, MARGIN, rows, columns);
        forEach((i, j) -> block.set(i, j, (float) re[i][j]));
        return block;
    }

    ComplexMatrix complex() {
        ComplexMatrix whole = ComplexMatrix.allocate(Arena.ofAuto(), rows + 2 * MARGIN, columns + 2 * MARGIN);
        poison(whole.data());
        return copyTo(whole.block(MARGIN, MARGIN, rows, columns));
    }

    ComplexMatrix copyTo(ComplexMatrix target) {
        forEach((i, j) -> target.set(i, j, (float) re[i][j], (float) im[i][j]));
        return target;
    }

    Plain apply(Op op) {
        if (op == Op.NONE) {
            return this;
        }
        var result = new Plain(/* rows= */ columns, /* columns= */ rows);
        forEach((i, j) -> result.set(j, i, re[i][j], op == Op.ADJOINT ? -im[i][j] : im[i][j]));
        return result;
    }

    Plain times(Plain other) {
        var result = new Plain(rows, other.columns);
        result.forEach((i, j) -> {
            for (int k = 0; k < columns; k++) {
                result.re[i][j] += re[i][k] * other.re[k][j] - im[i][k] * other.im[k][j];
                result.im[i][j] += re[i][k] * other.im[k][j] + im[i][k] * other.re[k][j];
            }
        });
        return result;
    }

    Plain combine(float weight, Plain other, float otherWeight) {
        var result = new Plain(rows, columns);
        forEach((i, j) -> result.set(
                i,
                j,
                weight * re[i][j] + otherWeight * other.re[i][j],
                weight * im[i][j] + otherWeight * other.im[i][j]));
        return result;
    }

    /** This lower triangle, and the other's elements above it. */
    Plain below(Plain upper) {
        var result = new Plain(rows, columns);
        forEach((i, j) -> {
            Plain source = i >= j ? this : upper;
            result.set(i, j, source.re[i][j], source.im[i][j]);
        });
        return result;
    }

    Plain lower() {
        return below(new Plain(rows, columns));
    }

    void assertCloseTo(Plain expected) {
        assertThat(new int[] {rows, columns}).containsExactly(expected.rows, expected.columns);
        double[] worst = {0};
        forEach((i, j) ->
                worst[0] = Math.max(worst[0], Math.hypot(re[i][j] - expected.re[i][j], im[i][j] - expected.im[i][j])));
        assertThat(worst[0]).as("largest difference").isBetween(0.0, 1e-4);
    }

    private void set(int row, int column, double real, double imaginary) {
        re[row][column] = real;
        im[row][column] = imaginary;
    }

    private static void poison(MemorySegment floats) {
        for (long i = 0; i < floats.byteSize() / Float.BYTES; i++) {
            floats.setAtIndex(JAVA_FLOAT, i, Float.NaN);
        }
    }

    private void forEach(Visitor visitor) {
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                visitor.visit(row, column);
            }
        }
    }

    private interface Visitor {
        void visit(int row, int column);
    }
}
