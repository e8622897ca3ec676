package org.unghost.solver.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The row kernels on the Vector API, written as {@link VectorKernels} is. What fills no vector goes to the plain ones. */
final class VectorRowKernels implements RowKernels {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final int W = S.length();

    private static final VectorShuffle<Float> SWAP = VectorShuffle.fromOp(S, i -> i ^ 1);
    private static final VectorShuffle<Float> REALS = VectorShuffle.fromOp(S, i -> i & ~1);
    private static final VectorShuffle<Float> IMAGINARIES = VectorShuffle.fromOp(S, i -> i | 1);
    private static final VectorShuffle<Float> EVENS = VectorShuffle.fromOp(S, i -> 2 * i % W);
    private static final VectorShuffle<Float> ODDS = VectorShuffle.fromOp(S, i -> (2 * i + 1) % W);
    private static final VectorShuffle<Float> LOWER_TWICE = VectorShuffle.fromOp(S, i -> i / 2);
    private static final VectorShuffle<Float> UPPER_TWICE = VectorShuffle.fromOp(S, i -> (W + i) / 2);
    private static final VectorMask<Float> UPPER_HALF = VectorMask.fromLong(S, -1L << (W / 2));
    private static final VectorMask<Float> ODD = VectorMask.fromLong(S, 0xAAAAAAAAAAAAAAAAL);

    /** -1, 1, -1, 1 and so on: with {@link #SWAP}, the product with i. */
    private static final float[] SIGNS = new float[W];

    static {
        for (int i = 0; i < W; i++) {
            SIGNS[i] = 2 * (i % 2) - 1;
        }
    }

    @Override
    public void multiply(float[] row, float[] factors) {
        Objects.checkFromIndexSize(0, row.length, factors.length);
        FloatVector signs = fromArray(S, SIGNS, 0);
        int end = row.length / W * W;
        for (int i = 0; i != end; i += W) {
            FloatVector values = fromArray(S, row, i);
            FloatVector factor = fromArray(S, factors, i);
            FloatVector turned = values.rearrange(SWAP).mul(signs).mul(factor.rearrange(IMAGINARIES));
            values.fma(factor.rearrange(REALS), turned).intoArray(row, i);
        }
        PlainRowKernels.multiplyFrom(end, row, factors);
    }

    @Override
    public void multiply(float[] row, float real, float imaginary) {
        FloatVector cos = broadcast(S, real);
        FloatVector sin = fromArray(S, SIGNS, 0).mul(broadcast(S, imaginary));
        int end = row.length / W * W;
        for (int i = 0; i != end; i += W) {
            FloatVector values = fromArray(S, row, i);
            values.fma(cos, values.rearrange(SWAP).mul(sin)).intoArray(row, i);
        }
        PlainRowKernels.multiplyFrom(end, row, real, imaginary);
    }

    @Override
    public void addSquares(float[] values, float[] sums) {
        Objects.checkFromIndexSize(0, values.length, sums.length);
        int end = values.length / W * W;
        for (int i = 0; i != end; i += W) {
            FloatVector value = fromArray(S, values, i);
            value.fma(value, fromArray(S, sums, i)).intoArray(sums, i);
        }
        PlainRowKernels.addSquaresFrom(end, values, sums);
    }

    @Override
    public float largest(float[] values) {
        FloatVector largest = FloatVector.zero(S);
        int end = values.length / W * W;
        for (int i = 0; i != end; i += W) {
            largest = largest.max(fromArray(S, values, i).abs());
        }
        return Math.max(largest.reduceLanes(VectorOperators.MAX), PlainRowKernels.largestFrom(end, values));
    }

    @Override
    public void split(float[] rows, int first, int step, ComplexTile pixels) {
        Objects.checkFromIndexSize(first, (pixels.rows * pixels.columns - 1) * step + 2 * W, rows.length);
        int from = first;
        for (int i = 0; i < pixels.rows; i++) {
            int to = pixels.at(i, 0);
            for (short j = (short) pixels.columns; j != 0; j--, from += step, to += pixels.columnStep) {
                FloatVector lower = fromArray(S, rows, from);
                FloatVector upper = fromArray(S, rows, from + W);
                lower.rearrange(EVENS).blend(upper.rearrange(EVENS), UPPER_HALF).intoArray(pixels.data, to);
                lower.rearrange(ODDS)
                        .blend(upper.rearrange(ODDS), UPPER_HALF)
                        .intoArray(pixels.data, to + pixels.partStep);
            }
        }
    }

    @Override
    public void join(ComplexTile pixels, float[] rows, int first, int step) {
        Objects.checkFromIndexSize(first, (pixels.rows * pixels.columns - 1) * step + 2 * W, rows.length);
        FloatVector sign = broadcast(S, pixels.sign);
        int to = first;
        for (int i = 0; i < pixels.rows; i++) {
            int from = pixels.at(i, 0);
            for (short j = (short) pixels.columns; j != 0; j--, to += step, from += pixels.columnStep) {
                FloatVector real = fromArray(S, pixels.data, from);
                FloatVector imaginary =
                        fromArray(S, pixels.data, from + pixels.partStep).mul(sign);
                real.rearrange(LOWER_TWICE)
                        .blend(imaginary.rearrange(LOWER_TWICE), ODD)
                        .intoArray(rows, to);
                real.rearrange(UPPER_TWICE)
                        .blend(imaginary.rearrange(UPPER_TWICE), ODD)
                        .intoArray(rows, to + W);
            }
        }
    }
}
