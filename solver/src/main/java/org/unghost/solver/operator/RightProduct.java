package org.unghost.solver.operator;

import java.lang.foreign.MemorySegment;
import org.unghost.bindings.Blas;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.bindings.Op;

/** Multiplies a complex matrix of {@code rows} rows by a fixed one from the right. */
public record RightProduct(int rows, ComplexMatrix factor) implements LinearOperator {
    @Override
    public long inputFloats() {
        return 2L * rows * factor.rows();
    }

    @Override
    public long outputFloats() {
        return 2L * rows * factor.columns();
    }

    @Override
    public void forward(MemorySegment x, MemorySegment y) {
        Blas.multiply(1, input(x), Op.NONE, factor, Op.NONE, 0, output(y));
    }

    @Override
    public void adjoint(MemorySegment y, MemorySegment x) {
        Blas.multiply(1, output(y), Op.NONE, factor, Op.ADJOINT, 0, input(x));
    }

    private ComplexMatrix input(MemorySegment x) {
        return ComplexMatrix.of(x, rows, factor.rows());
    }

    private ComplexMatrix output(MemorySegment y) {
        return ComplexMatrix.of(y, rows, factor.columns());
    }
}
