package org.unghost.solver.operator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;

/** The LORAKS C matrix of Eq. 1, {@code C[n, (channel, p)] = k_channel(n - p)}, as an operator on k-space. */
public final class CMatrix implements LinearOperator {
    private final int channels;
    private final int pixels;
    private final int[][] sources;

    /** For each offset, the rows at which a run of neighbouring samples ends. */
    private final int[][] runEnds;

    /** For k-space of the given stack's size. */
    public CMatrix(Stack shape, Neighbourhood neighbourhood, boolean wrapAround) {
        Windows windows = new Windows(shape.rows(), shape.columns(), neighbourhood, wrapAround, false);
        channels = shape.channels();
        pixels = shape.pixels();
        sources = neighbourhood.offsets().stream()
                .map(offset -> windows.indices(1, offset))
                .toArray(int[][]::new);
        runEnds = Arrays.stream(sources).map(CMatrix::runEnds).toArray(int[][]::new);
    }

    private static int[] runEnds(int[] places) {
        int[] ends = new int[places.length];
        int count = 0;
        for (int n = 1; n <= places.length; n++) {
            if (n == places.length || places[n] != places[n - 1] + 1) {
                ends[count++] = n;
            }
        }
        return Arrays.copyOf(ends, count);
    }

    public int rows() {
        return sources[0].length;
    }

    public int columns() {
        return channels * sources.length;
    }

    /** Views an output of this operator. */
    public ComplexMatrix matrix(MemorySegment output) {
        return ComplexMatrix.of(output, rows(), columns());
    }

    @Override
    public long inputFloats() {
        return 2L * channels * pixels;
    }

    @Override
    public long outputFloats() {
        return 2L * rows() * columns();
    }

    @Override
    public void forward(MemorySegment kSpace, MemorySegment matrix) {
        float[] plane = new float[2 * pixels];
        float[] column = new float[2 * rows()];
        for (int channel = 0; channel < channels; channel++) {
            MemorySegment.copy(kSpace, JAVA_FLOAT, (long) channel * plane.length * Float.BYTES, plane, 0, plane.length);
            for (int p = 0; p < sources.length; p++) {
                gather(plane, p, column);
                MemorySegment.copy(column, 0, matrix, JAVA_FLOAT, columnOffset(channel, p), column.length);
            }
        }
    }

    private void gather(float[] plane, int offset, float[] column) {
        int start = 0;
        for (int end : runEnds[offset]) {
            System.arraycopy(plane, 2 * sources[offset][start], column, 2 * start, 2 * (end - start));
            start = end;
        }
    }

    @Override
    public void adjoint(MemorySegment matrix, MemorySegment kSpace) {
        float[] column = new float[2 * rows()];
        for (int channel = 0; channel < channels; channel++) {
            float[] plane = new float[2 * pixels];
            for (int p = 0; p < sources.length; p++) {
                MemorySegment.copy(matrix, JAVA_FLOAT, columnOffset(channel, p), column, 0, column.length);
                for (int n = 0; n < rows(); n++) {
                    plane[2 * sources[p][n]] += column[2 * n];
                    plane[2 * sources[p][n] + 1] += column[2 * n + 1];
                }
            }
            MemorySegment.copy(plane, 0, kSpace, JAVA_FLOAT, (long) channel * plane.length * Float.BYTES, plane.length);
        }
    }

    private long columnOffset(int channel, int p) {
        return 2L * Float.BYTES * rows() * (channel * sources.length + p);
    }
}
