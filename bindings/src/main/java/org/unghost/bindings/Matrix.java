package org.unghost.bindings;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/**
 * A column-major view of native memory as a real matrix.
 *
 * @param data floats, starting at the first element
 * @param rows the number of rows, which may be zero
 * @param columns the number of columns, which may be zero
 * @param stride the distance between columns in elements: BLAS's leading dimension
 */
public record Matrix(MemorySegment data, int rows, int columns, int stride) implements ColumnMajor {
    static final int ELEMENT_BYTES = Float.BYTES;

    /** Checks that the segment is native and holds the whole matrix. */
    public Matrix {
        Require.elements("the matrix", data, ColumnMajor.span(rows, columns, stride), ELEMENT_BYTES);
    }

    /** Allocates a matrix without gaps on a 64-byte boundary. An arena fills it with zeros. */
    public static Matrix allocate(SegmentAllocator allocator, int rows, int columns) {
        long elements = ColumnMajor.span(rows, columns, ColumnMajor.tightStride(rows));
        return of(allocator.allocate(Math.multiplyExact(elements, ELEMENT_BYTES), ALIGNMENT), rows, columns);
    }

    /** Views the start of a segment as a matrix without gaps. */
    public static Matrix of(MemorySegment data, int rows, int columns) {
        return new Matrix(data, rows, columns, ColumnMajor.tightStride(rows));
    }

    /** Views {@code rows x columns} elements of this matrix, from the given corner on. */
    public Matrix block(int row, int column, int rows, int columns) {
        return new Matrix(ColumnMajor.blockData(this, row, column, rows, columns), rows, columns, stride);
    }

    /** Returns one element. */
    public float get(int row, int column) {
        return data.getAtIndex(JAVA_FLOAT, ColumnMajor.index(this, row, column));
    }

    /** Sets one element. */
    public void set(int row, int column, float value) {
        data.setAtIndex(JAVA_FLOAT, ColumnMajor.index(this, row, column), value);
    }
}
