package org.unghost.bindings;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

/** The storage that real and complex matrices share, and its arithmetic. */
sealed interface ColumnMajor permits Matrix, ComplexMatrix {
    /** A cache line, and the widest vector. */
    int ALIGNMENT = 64;

    MemorySegment data();

    int rows();

    int columns();

    int stride();

    static int elementBytes(ColumnMajor matrix) {
        return matrix instanceof ComplexMatrix ? ComplexMatrix.ELEMENT_BYTES : Matrix.ELEMENT_BYTES;
    }

    /** The number of elements from the first to the last, with the gaps between columns. */
    static long span(int rows, int columns, int stride) {
        if (rows < 0 || columns < 0) {
            throw new IllegalArgumentException("a matrix cannot be " + rows + " x " + columns);
        }
        if (stride < tightStride(rows)) {
            throw new IllegalArgumentException("stride " + stride + " is too short for " + rows + " rows");
        }
        return rows == 0 || columns == 0 ? 0 : (columns - 1L) * stride + rows;
    }

    /** BLAS wants a positive stride even where there are no rows. */
    static int tightStride(int rows) {
        return Math.max(1, rows);
    }

    static long index(ColumnMajor matrix, int row, int column) {
        return Objects.checkIndex(row, matrix.rows())
                + (long) matrix.stride() * Objects.checkIndex(column, matrix.columns());
    }

    static MemorySegment blockData(ColumnMajor matrix, int row, int column, int rows, int columns) {
        Objects.checkFromIndexSize(row, rows, matrix.rows());
        Objects.checkFromIndexSize(column, columns, matrix.columns());
        long span = span(rows, columns, matrix.stride());
        long first = span == 0 ? 0 : index(matrix, row, column);
        return matrix.data().asSlice(first * elementBytes(matrix), span * elementBytes(matrix));
    }
}
