package org.unghost.bindings;

import java.lang.foreign.MemorySegment;

/** The checks that stand between a caller's mistake and a crash in native code. */
final class Require {
    private Require() {}

    static void elements(String name, MemorySegment segment, long count, int elementBytes) {
        if (!segment.isNative()) {
            throw new IllegalArgumentException(name + " must be in native memory, not on the heap");
        }
        if (segment.address() % Float.BYTES != 0) {
            throw new IllegalArgumentException(name + " must start on a 4-byte boundary");
        }
        long available = segment.byteSize() / elementBytes;
        if (available < count) {
            throw new IllegalArgumentException(
                    name + " needs " + count + " elements, but its segment holds " + available);
        }
    }

    /** Returns the number of floats that fill the segment. */
    static long floats(String name, MemorySegment segment) {
        if (segment.byteSize() % Float.BYTES != 0) {
            throw new IllegalArgumentException(name + " has " + segment.byteSize() + " bytes, not whole floats");
        }
        elements(name, segment, 0, Float.BYTES);
        return segment.byteSize() / Float.BYTES;
    }

    static void writable(String name, MemorySegment segment) {
        if (segment.isReadOnly()) {
            throw new IllegalArgumentException(name + " is read-only");
        }
    }

    static void shape(String name, ColumnMajor matrix, int rows, int columns) {
        if (matrix.rows() != rows || matrix.columns() != columns) {
            throw new IllegalArgumentException(name + " is " + matrix.rows() + " x " + matrix.columns()
                    + ", but must be " + rows + " x " + columns);
        }
    }

    static void output(String name, ColumnMajor matrix, int rows, int columns) {
        shape(name, matrix, rows, columns);
        writable(name, matrix.data());
    }

    static void disjoint(String names, ColumnMajor first, ColumnMajor second) {
        boolean overlap =
                first.data().address() <= second.data().address() ? overlap(first, second) : overlap(second, first);
        if (overlap) {
            throw new IllegalArgumentException(names + " overlap in memory");
        }
    }

    /** Exact for blocks of one matrix, whose columns interleave; views of unequal stride go by their address range. */
    private static boolean overlap(ColumnMajor lower, ColumnMajor upper) {
        long element = ColumnMajor.elementBytes(lower);
        long distance = upper.data().address() - lower.data().address();
        if (upper.rows() == 0
                || upper.columns() == 0
                || distance >= element * ColumnMajor.span(lower.rows(), lower.columns(), lower.stride())) {
            return false;
        }
        if (lower.stride() != upper.stride()) {
            return true;
        }
        long pitch = element * lower.stride();
        long start = distance % pitch;
        return start < element * lower.rows() || start + element * upper.rows() > pitch;
    }
}
