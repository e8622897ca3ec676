package org.unghost.solver.operator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;

/**
 * Takes a complex matrix A to {@code [A, i A]}. Read as a real matrix of twice the rows, that has each singular value of
 * A twice.
 *
 * @param inputFloats twice the number of entries of A
 */
public record RealForm(long inputFloats) implements LinearOperator {
    @Override
    public long outputFloats() {
        return 2 * inputFloats;
    }

    @Override
    public void forward(MemorySegment x, MemorySegment y) {
        for (long i = 0; i < inputFloats; i += 2) {
            float real = x.getAtIndex(JAVA_FLOAT, i);
            float imaginary = x.getAtIndex(JAVA_FLOAT, i + 1);
            y.setAtIndex(JAVA_FLOAT, i, real);
            y.setAtIndex(JAVA_FLOAT, i + 1, imaginary);
            y.setAtIndex(JAVA_FLOAT, inputFloats + i, -imaginary);
            y.setAtIndex(JAVA_FLOAT, inputFloats + i + 1, real);
        }
    }

    @Override
    public void adjoint(MemorySegment y, MemorySegment x) {
        for (long i = 0; i < inputFloats; i += 2) {
            x.setAtIndex(JAVA_FLOAT, i, y.getAtIndex(JAVA_FLOAT, i) + y.getAtIndex(JAVA_FLOAT, inputFloats + i + 1));
            x.setAtIndex(
                    JAVA_FLOAT, i + 1, y.getAtIndex(JAVA_FLOAT, i + 1) - y.getAtIndex(JAVA_FLOAT, inputFloats + i));
        }
    }
}
