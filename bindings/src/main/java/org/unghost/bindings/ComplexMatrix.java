package org.unghost.bindings;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/**
 * A column-major view of native memory as a complex matrix.
 *
 * @param data interleaved real and imaginary floats, starting at the first element
 * @param rows the number of rows, which may be zero
 * @param columns the number of columns, which may be zero
 * @param stride the distance between columns in complex elements: BLAS's leading dimension
 */
public record ComplexMatrix(MemorySegment data, int rows, int columns, int stride) implements ColumnMajor {
    static final int ELEMENT_BYTES = 2 * Float.BYTES;

    /** Checks that the segment is native and holds the whole matrix. */
    public ComplexMatrix {
        Require.elements("the matrix", data, ColumnMajor.span(rows, columns, stride), ELEMENT_BYTES);
    }

    /** Allocates a matrix without gaps on a 64-byte boundary. An arena fills it with zeros. */
    public static ComplexMatrix allocate(SegmentAllocator allocator, int rows, int columns) {
        long elements = ColumnMajor.span(rows, columns, ColumnMajor.tightStride(rows));
        return of(allocator.allocate(Math.multiplyExact(elements, ELEMENT_BYTES), ALIGNMENT), rows, columns);
    }

    /** Views the start of a segment as a matrix without gaps. */
    public static ComplexMatrix of(MemorySegment data, int rows, int columns) {
        return new ComplexMatrix(data, rows, columns, ColumnMajor.tightStride(rows));
    }

    /** Views {@code rows x columns} elements of this matrix, from the given corner on. */
    public ComplexMatrix block(int row, int column, int rows, int columns) {
        return new ComplexMatrix(ColumnMajor.blockData(this, row, column, rows, columns), rows, columns, stride);
    }

    /** Returns the real part of one element. */
    public float re(int row, int column) {
        return data.getAtIndex(JAVA_FLOAT, 2 * ColumnMajor.index(this, row, column));
    }

    /** Returns the imaginary part of one element. */
    public float im(int row, int column) {
        return data.getAtIndex(JAVA_FLOAT, 2 * ColumnMajor.index(this, row, column) + 1);
    }

    /** Sets one element. */
    public void set(int row, int column, float re, float im) {
        long index = 2 * ColumnMajor.index(this, row, column);
        data.setAtIndex(JAVA_FLOAT, index, re);
        data.setAtIndex(JAVA_FLOAT, index + 1, im);
    }
}
