package org.unghost.solver.operator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import org.unghost.bindings.Matrix;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;

/**
 * The real LORAKS S matrix of Eq. 2, as an operator on k-space. With {@code a = k(n - p)} and {@code b = k(-n - p)}, a
 * channel's block is {@code [[Re a - Re b, Im b - Im a], [Im a + Im b, Re a + Re b]]}.
 */
public final class SMatrix implements LinearOperator {
    private final int channels;
    private final int pixels;
    private final int centres;
    private final int[][] near;
    private final int[][] opposite;

    /** For k-space of the given stack's size. */
    public SMatrix(Stack shape, Neighbourhood neighbourhood, boolean wrapAround) {
        Windows windows = new Windows(shape.rows(), shape.columns(), neighbourhood, wrapAround, true);
        channels = shape.channels();
        pixels = shape.pixels();
        centres = windows.count();
        near = neighbourhood.offsets().stream()
                .map(offset -> windows.indices(1, offset))
                .toArray(int[][]::new);
        opposite = neighbourhood.offsets().stream()
                .map(offset -> windows.indices(-1, offset))
                .toArray(int[][]::new);
    }

    public int rows() {
        return 2 * centres;
    }

    public int columns() {
        return 2 * channels * near.length;
    }

    /** Views an output of this operator. */
    public Matrix matrix(MemorySegment output) {
        return Matrix.of(output, rows(), columns());
    }

    @Override
    public long inputFloats() {
        return 2L * channels * pixels;
    }

    @Override
    public long outputFloats() {
        return (long) rows() * columns();
    }

    @Override
    public void forward(MemorySegment kSpace, MemorySegment matrix) {
        float[] plane = new float[2 * pixels];
        float[] pair = new float[2 * rows()];
        for (int channel = 0; channel < channels; channel++) {
            MemorySegment.copy(kSpace, JAVA_FLOAT, (long) channel * plane.length * Float.BYTES, plane, 0, plane.length);
            for (int p = 0; p < near.length; p++) {
                for (int n = 0; n < centres; n++) {
                    int a = 2 * near[p][n];
                    int b = 2 * opposite[p][n];
                    pair[n] = plane[a] - plane[b];
                    pair[centres + n] = plane[a + 1] + plane[b + 1];
                    pair[2 * centres + n] = plane[b + 1] - plane[a + 1];
                    pair[3 * centres + n] = plane[a] + plane[b];
                }
                MemorySegment.copy(pair, 0, matrix, JAVA_FLOAT, pairOffset(channel, p), pair.length);
            }
        }
    }

    @Override
    public void adjoint(MemorySegment matrix, MemorySegment kSpace) {
        float[] pair = new float[2 * rows()];
        for (int channel = 0; channel < channels; channel++) {
            float[] plane = new float[2 * pixels];
            for (int p = 0; p < near.length; p++) {
                MemorySegment.copy(matrix, JAVA_FLOAT, pairOffset(channel, p), pair, 0, pair.length);
                for (int n = 0; n < centres; n++) {
                    int a = 2 * near[p][n];
                    int b = 2 * opposite[p][n];
                    plane[a] += pair[3 * centres + n] + pair[n];
                    plane[b] += pair[3 * centres + n] - pair[n];
                    plane[a + 1] += pair[centres + n] - pair[2 * centres + n];
                    plane[b + 1] += pair[centres + n] + pair[2 * centres + n];
                }
            }
            MemorySegment.copy(plane, 0, kSpace, JAVA_FLOAT, (long) channel * plane.length * Float.BYTES, plane.length);
        }
    }

    /** The two columns of a channel and an offset lie side by side. */
    private long pairOffset(int channel, int p) {
        return 2L * Float.BYTES * rows() * (channel * near.length + p);
    }
}
