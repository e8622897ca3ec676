package org.unghost.solver.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.unghost.solver.kernel.SymmetricTile.BLOCK;
import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

import java.util.Arrays;
import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. No vector passes through a method of ours, however small: in a large caller the JIT
 * may stop inlining, and would then allocate it. Each loop has a method of its own, which is compiled early.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final int W = S.length();
    private static final ComplexKernels COMPLEX = new VectorComplexKernels();
    private static final RowKernels ROWS = new VectorRowKernels();

    /** Entries 0, 0, 0, -1, whose tails are the rows of -I. */
    private static final float[] MINUS_UNIT_ROW = new float[BLOCK * W];

    static {
        Arrays.fill(MINUS_UNIT_ROW, (BLOCK - 1) * W, BLOCK * W, -1);
    }

    static int preferredWidth() {
        return W;
    }

    @Override
    public int width() {
        return W;
    }

    @Override
    public ComplexKernels complex() {
        return COMPLEX;
    }

    @Override
    public RowKernels rows() {
        return ROWS;
    }

    /** Block sweeps: with the pivot block set to -I, one rank-4 update of the whole triangle does a step. */
    @Override
    public void invert(SymmetricTile matrix) {
        for (int k = 0; k < matrix.order(); k += BLOCK) {
            factorPivot(matrix, k);
            for (int i = 0; i < BLOCK; i++) {
                System.arraycopy(
                        MINUS_UNIT_ROW,
                        (BLOCK - 1 - i) * W,
                        matrix.entries().data(),
                        pivotRow(matrix, k, i),
                        (i + 1) * W);
            }
            solvePanel(matrix, k, 0, matrix.order(), 0);
            subtractPanelProducts(matrix, 0, matrix.order());
        }
        matrix.entries().negate();
    }

    @Override
    public void factor(SymmetricTile matrix) {
        for (int k = 0; k < matrix.order(); k += BLOCK) {
            factorPivot(matrix, k);
            for (int i = 0; i < BLOCK; i++) {
                matrix.panel().copyTo(triangle(i), i + 1, matrix.entries(), entry(k + i, k));
            }
            int end = Math.min(matrix.order(), k + BLOCK + matrix.band());
            solvePanel(matrix, k, k + BLOCK, end, 1);
            subtractPanelProducts(matrix, k + BLOCK, end);
        }
    }

    private static int pivotRow(SymmetricTile matrix, int k, int i) {
        return matrix.entries().at(triangle(k + i) + k);
    }

    /** Leaves the Cholesky factor of the pivot block at the head of the panel. */
    private static void factorPivot(SymmetricTile matrix, int k) {
        float[] a = matrix.entries().data();
        int pivot = matrix.panel().at(0);
        for (int j = 0; j < BLOCK; j++) {
            int other = pivot + triangle(j) * W;
            for (int i = j; i < BLOCK; i++) {
                int row = pivot + triangle(i) * W;
                FloatVector sum = fromArray(S, a, pivotRow(matrix, k, i) + j * W);
                for (int q = 0; q < j * W; q += W) {
                    sum = sum.sub(fromArray(S, a, row + q).mul(fromArray(S, a, other + q)));
                }
                if (j < i) {
                    sum.mul(fromArray(S, a, other + j * W)).intoArray(a, row + j * W);
                } else {
                    broadcast(S, 1)
                            .div(sum.max(broadcast(S, LEAST_PIVOT)).sqrt())
                            .intoArray(a, row + j * W);
                }
            }
        }
    }

    /** Puts the pivot columns times the pivot factor's inverse in the panel, and {@code keep} times that back. */
    private static void solvePanel(SymmetricTile matrix, int k, int from, int end, float keep) {
        Lanes entries = matrix.entries();
        float[] a = entries.data();
        int pivot = matrix.panel().at(0);
        FloatVector p00 = fromArray(S, a, pivot);
        FloatVector p10 = fromArray(S, a, pivot + W);
        FloatVector p11 = fromArray(S, a, pivot + 2 * W);
        FloatVector p20 = fromArray(S, a, pivot + 3 * W);
        FloatVector p21 = fromArray(S, a, pivot + 4 * W);
        FloatVector p22 = fromArray(S, a, pivot + 5 * W);
        FloatVector p30 = fromArray(S, a, pivot + 6 * W);
        FloatVector p31 = fromArray(S, a, pivot + 7 * W);
        FloatVector p32 = fromArray(S, a, pivot + 8 * W);
        FloatVector p33 = fromArray(S, a, pivot + 9 * W);
        FloatVector kept = broadcast(S, keep);
        int at0 = entries.at(entry(from, k));
        int at1 = entries.at(entry(from, k + 1));
        int at2 = entries.at(entry(from, k + 2));
        int at3 = entries.at(entry(from, k + 3));
        int row = matrix.panel().at(triangle(BLOCK) + BLOCK * from);
        for (int i = from; i < end; i++, row += BLOCK * W) {
            FloatVector w0 = fromArray(S, a, at0).mul(p00);
            FloatVector w1 = fromArray(S, a, at1).sub(w0.mul(p10)).mul(p11);
            FloatVector w2 = fromArray(S, a, at2).sub(w1.fma(p21, w0.mul(p20))).mul(p22);
            FloatVector w3 = fromArray(S, a, at3)
                    .sub(w2.fma(p32, w1.fma(p31, w0.mul(p30))))
                    .mul(p33);
            w0.intoArray(a, row);
            w1.intoArray(a, row + W);
            w2.intoArray(a, row + 2 * W);
            w3.intoArray(a, row + 3 * W);
            w0.mul(kept).intoArray(a, at0);
            w1.mul(kept).intoArray(a, at1);
            w2.mul(kept).intoArray(a, at2);
            w3.mul(kept).intoArray(a, at3);
            // Above the diagonal, a column is stored as a row.
            int down = (i + 1) * W;
            at0 += i < k ? W : down;
            at1 += i < k + 1 ? W : down;
            at2 += i < k + 2 ? W : down;
            at3 += i < k + 3 ? W : down;
        }
    }

    /** {@code A[i][j] -= panel[i] . panel[j]} in the rows and columns from {@code from} to {@code end}, two rows at a time. */
    private static void subtractPanelProducts(SymmetricTile matrix, int from, int end) {
        float[] a = matrix.entries().data();
        int panel = matrix.panel().at(triangle(BLOCK));
        for (int i = from; i < end; i += 2) {
            int own = panel + i * BLOCK * W;
            FloatVector u0 = fromArray(S, a, own).neg();
            FloatVector u1 = fromArray(S, a, own + W).neg();
            FloatVector u2 = fromArray(S, a, own + 2 * W).neg();
            FloatVector u3 = fromArray(S, a, own + 3 * W).neg();
            FloatVector v0 = fromArray(S, a, own + 4 * W).neg();
            FloatVector v1 = fromArray(S, a, own + 5 * W).neg();
            FloatVector v2 = fromArray(S, a, own + 6 * W).neg();
            FloatVector v3 = fromArray(S, a, own + 7 * W).neg();
            int upper = matrix.entries().at(triangle(i));
            int lower = upper + (i + 1) * W;
            int j = from * W;
            for (short left = (short) (i + 1 - from); left != 0; left--, j += W) {
                int other = panel + BLOCK * j;
                FloatVector w0 = fromArray(S, a, other);
                FloatVector w1 = fromArray(S, a, other + W);
                FloatVector w2 = fromArray(S, a, other + 2 * W);
                FloatVector w3 = fromArray(S, a, other + 3 * W);
                u3.fma(w3, u2.fma(w2, u1.fma(w1, u0.fma(w0, fromArray(S, a, upper + j)))))
                        .intoArray(a, upper + j);
                v3.fma(w3, v2.fma(w2, v1.fma(w1, v0.fma(w0, fromArray(S, a, lower + j)))))
                        .intoArray(a, lower + j);
            }
            int diagonal = lower + (i + 1) * W;
            fromArray(S, a, diagonal)
                    .sub(v3.fma(v3, v2.fma(v2, v1.fma(v1, v0.mul(v0)))))
                    .intoArray(a, diagonal);
        }
    }

    @Override
    public void solve(SymmetricTile factor, Lanes x) {
        Objects.checkFromIndexSize(0, factor.order(), x.count());
        substituteForwards(factor, x);
        substituteBackwards(factor, x);
    }

    private static void substituteForwards(SymmetricTile factor, Lanes x) {
        float[] lower = factor.entries().data();
        float[] values = x.data();
        int first = x.at(0);
        for (int i = 0; i < factor.order(); i++) {
            int row = factor.entries().at(triangle(i));
            FloatVector sum = FloatVector.zero(S);
            for (int j = 0; j < i * W; j += W) {
                sum = fromArray(S, lower, row + j).fma(fromArray(S, values, first + j), sum);
            }
            fromArray(S, values, x.at(i))
                    .sub(sum)
                    .mul(fromArray(S, lower, row + i * W))
                    .intoArray(values, x.at(i));
        }
    }

    private static void substituteBackwards(SymmetricTile factor, Lanes x) {
        float[] lower = factor.entries().data();
        float[] values = x.data();
        int first = x.at(0);
        for (int i = factor.order() - 1; i >= 0; i--) {
            int row = factor.entries().at(triangle(i));
            FloatVector solved = fromArray(S, values, x.at(i)).mul(fromArray(S, lower, row + i * W));
            solved.intoArray(values, x.at(i));
            FloatVector negative = solved.neg();
            for (int j = 0; j < i * W; j += W) {
                fromArray(S, lower, row + j)
                        .fma(negative, fromArray(S, values, first + j))
                        .intoArray(values, first + j);
            }
        }
    }

    @Override
    public void multiply(SymmetricTile matrix, Lanes x, Lanes y) {
        float[] a = matrix.entries().data();
        Objects.checkFromIndexSize(0, matrix.order(), Math.min(x.count(), y.count()));
        float[] in = x.data();
        float[] out = y.data();
        int firstIn = x.at(0);
        int firstOut = y.at(0);
        for (int i = 0; i < matrix.order(); i++) {
            int row = matrix.entries().at(triangle(i));
            FloatVector own = fromArray(S, in, x.at(i));
            FloatVector sum = fromArray(S, a, row + i * W).mul(own);
            for (int j = 0; j < i * W; j += W) {
                FloatVector value = fromArray(S, a, row + j);
                sum = value.fma(fromArray(S, in, firstIn + j), sum);
                value.fma(own, fromArray(S, out, firstOut + j)).intoArray(out, firstOut + j);
            }
            sum.intoArray(out, y.at(i));
        }
    }

    @Override
    public void addScaled(float factor, Lanes term, Lanes sum) {
        Objects.checkFromIndexSize(0, sum.count(), term.count());
        float[] in = term.data();
        float[] out = sum.data();
        int firstIn = term.at(0);
        int firstOut = sum.at(0);
        for (int i = 0, end = sum.floats(); i < end; i += W) {
            fromArray(S, in, firstIn + i)
                    .fma(broadcast(S, factor), fromArray(S, out, firstOut + i))
                    .intoArray(out, firstOut + i);
        }
    }

    @Override
    public void apply(SparseMap map, Lanes source, Lanes out) {
        map.require(source, out);
        out.fill(0, out.count(), 0);
        float[] in = source.data();
        float[] target = out.data();
        int firstIn = source.at(0);
        int firstOut = out.at(0);
        for (int k = map.count - 1; k != -1; k--) {
            int to = firstOut + map.targets[k] * W;
            fromArray(S, in, firstIn + map.sources[k] * W)
                    .fma(broadcast(S, map.factors[k]), fromArray(S, target, to))
                    .intoArray(target, to);
        }
    }

    @Override
    public void normalise(Lanes vector, Lanes length) {
        Objects.checkIndex(0, length.count());
        float[] values = vector.data();
        int end = vector.at(vector.count());
        FloatVector energy = broadcast(S, Float.MIN_NORMAL);
        for (int i = vector.at(0); i != end; i += W) {
            FloatVector value = fromArray(S, values, i);
            energy = value.fma(value, energy);
        }
        FloatVector root = energy.sqrt();
        root.intoArray(length.data(), length.at(0));
        FloatVector scale = broadcast(S, 1).div(root);
        for (int i = vector.at(0); i != end; i += W) {
            fromArray(S, values, i).mul(scale).intoArray(values, i);
        }
    }

    @Override
    public void root(float factor, Lanes values, Lanes out) {
        Objects.checkFromIndexSize(0, out.count(), values.count());
        float[] in = values.data();
        float[] target = out.data();
        int from = values.at(0);
        for (int to = out.at(0), end = to + out.floats(); to != end; to += W, from += W) {
            fromArray(S, in, from)
                    .mul(broadcast(S, factor))
                    .max(FloatVector.zero(S))
                    .sqrt()
                    .intoArray(target, to);
        }
    }

    @Override
    public void addWhereFainter(Lanes sources, Lanes copies, float share, Lanes floor, Lanes sums) {
        Objects.checkFromIndexSize(0, sources.count(), copies.count());
        Objects.checkIndex(0, floor.count());
        Objects.checkIndex(3, sums.count());
        float[] left = sources.data();
        float[] right = copies.data();
        float[] target = sums.data();
        int a = sources.at(0);
        int b = copies.at(0);
        int to = sums.at(0);
        FloatVector least = fromArray(S, floor.data(), floor.at(0));
        FloatVector zero = FloatVector.zero(S);
        for (short pair = (short) (sources.count() / (2 * PAIRED)); pair != 0; pair--) {
            FloatVector real = zero;
            FloatVector imaginary = zero;
            FloatVector source = zero;
            FloatVector copy = zero;
            for (short k = PAIRED; k != 0; k--, a += 2 * W, b += 2 * W) {
                FloatVector ar = fromArray(S, left, a);
                FloatVector ai = fromArray(S, left, a + W);
                FloatVector br = fromArray(S, right, b);
                FloatVector bi = fromArray(S, right, b + W);
                real = ar.fma(br, ai.fma(bi, real));
                imaginary = ar.fma(bi, imaginary.sub(ai.mul(br)));
                source = ar.fma(ar, ai.fma(ai, source));
                copy = br.fma(br, bi.fma(bi, copy));
            }
            FloatVector margin =
                    source.sub(least).min(source.mul(broadcast(S, share)).sub(copy));
            FloatVector counts = zero.blend(broadcast(S, 1), zero.lt(margin));
            real.fma(counts, fromArray(S, target, to)).intoArray(target, to);
            imaginary.fma(counts, fromArray(S, target, to + W)).intoArray(target, to + W);
            real.fma(real, imaginary.mul(imaginary))
                    .fma(counts, fromArray(S, target, to + 2 * W))
                    .intoArray(target, to + 2 * W);
            source.fma(counts, fromArray(S, target, to + 3 * W)).intoArray(target, to + 3 * W);
        }
    }

    @Override
    public void combine(Lanes rows, Lanes weights, Lanes out) {
        Objects.checkFromIndexSize(0, weights.count() * out.count(), rows.count());
        int blocked = out.count() / BLOCK * BLOCK * W;
        combineBlocks(rows, weights, out, blocked);
        combineRest(rows, weights, out, blocked);
    }

    /** Four sums at once, since each has to wait for its own last term. */
    private static void combineBlocks(Lanes rows, Lanes weights, Lanes out, int until) {
        float[] source = rows.data();
        float[] factors = weights.data();
        float[] target = out.data();
        int length = out.floats();
        for (int i = 0; i < until; i += BLOCK * W) {
            FloatVector sum0 = FloatVector.zero(S);
            FloatVector sum1 = sum0;
            FloatVector sum2 = sum0;
            FloatVector sum3 = sum0;
            int at = rows.at(0) + i;
            for (int k = weights.at(0), end = k + weights.floats(); k < end; k += W, at += length) {
                FloatVector weight = fromArray(S, factors, k);
                sum0 = fromArray(S, source, at).fma(weight, sum0);
                sum1 = fromArray(S, source, at + W).fma(weight, sum1);
                sum2 = fromArray(S, source, at + 2 * W).fma(weight, sum2);
                sum3 = fromArray(S, source, at + 3 * W).fma(weight, sum3);
            }
            int first = out.at(0) + i;
            sum0.intoArray(target, first);
            sum1.intoArray(target, first + W);
            sum2.intoArray(target, first + 2 * W);
            sum3.intoArray(target, first + 3 * W);
        }
    }

    private static void combineRest(Lanes rows, Lanes weights, Lanes out, int from) {
        float[] source = rows.data();
        float[] factors = weights.data();
        int length = out.floats();
        for (int i = from; i < length; i += W) {
            FloatVector sum = FloatVector.zero(S);
            int at = rows.at(0) + i;
            for (int k = weights.at(0), end = k + weights.floats(); k < end; k += W, at += length) {
                sum = fromArray(S, source, at).fma(fromArray(S, factors, k), sum);
            }
            sum.intoArray(out.data(), out.at(0) + i);
        }
    }

    @Override
    public void evaluate(float[] coefficients, Lanes harmonics, Lanes out) {
        Objects.checkFromIndexSize(0, harmonics.count() * out.count(), coefficients.length);
        if (harmonics.count() % HARMONIC_STEP != 1) {
            throw new IllegalArgumentException(harmonics.count() + " harmonics are no constant with whole steps");
        }
        scaleHarmonic(coefficients, harmonics, out);
        for (int k = 1; k < harmonics.count(); k += HARMONIC_STEP) {
            addHarmonics(coefficients, harmonics, k, out);
        }
    }

    private static void scaleHarmonic(float[] coefficients, Lanes harmonics, Lanes out) {
        FloatVector harmonic = fromArray(S, harmonics.data(), harmonics.at(0));
        float[] target = out.data();
        int first = out.at(0);
        for (int e = 0, entries = out.count(); e < entries; e++) {
            broadcast(S, coefficients[e]).mul(harmonic).intoArray(target, first + e * W);
        }
    }

    private static void addHarmonics(float[] coefficients, Lanes harmonics, int k, Lanes out) {
        FloatVector h0 = fromArray(S, harmonics.data(), harmonics.at(k));
        FloatVector h1 = fromArray(S, harmonics.data(), harmonics.at(k + 1));
        FloatVector h2 = fromArray(S, harmonics.data(), harmonics.at(k + 2));
        FloatVector h3 = fromArray(S, harmonics.data(), harmonics.at(k + 3));
        float[] target = out.data();
        int first = out.at(0);
        int entries = out.count();
        for (int e = 0; e < entries; e++) {
            FloatVector sum = broadcast(S, coefficients[k * entries + e]).fma(h0, fromArray(S, target, first + e * W));
            sum = broadcast(S, coefficients[(k + 1) * entries + e]).fma(h1, sum);
            sum = broadcast(S, coefficients[(k + 2) * entries + e]).fma(h2, sum);
            broadcast(S, coefficients[(k + 3) * entries + e]).fma(h3, sum).intoArray(target, first + e * W);
        }
    }

    @Override
    public void moments(Lanes strip, int channels, Lanes weights, Lanes out) {
        int passes = out.count() / triangle(channels) / MOMENT_PASS;
        Objects.checkFromIndexSize(0, (1 + passes * MOMENT_PASS) * triangle(channels), out.count());
        Objects.checkFromIndexSize(0, passes * (strip.count() / channels / 2) * MOMENT_PASS, weights.count());
        for (int pass = 0; pass < passes; pass++) {
            for (int c = 0; c < channels; c++) {
                for (int d = 0; d <= c; d++) {
                    pairMoments(strip, channels, c, d, weights, pass, out);
                }
            }
        }
    }

    private static void pairMoments(Lanes strip, int channels, int c, int d, Lanes weights, int pass, Lanes out) {
        int rows = strip.count() / channels;
        float[] values = strip.data();
        float[] factors = weights.data();
        int first = strip.at(c * rows);
        int second = strip.at(d * rows);
        int firstWeight = weights.at(pass * rows / 2 * MOMENT_PASS);
        FloatVector constant = FloatVector.zero(S);
        FloatVector cos1 = constant;
        FloatVector sin1 = constant;
        FloatVector cos2 = constant;
        FloatVector sin2 = constant;
        FloatVector cos3 = constant;
        FloatVector sin3 = constant;
        FloatVector cos4 = constant;
        FloatVector sin4 = constant;
        for (int i = 0; i < rows * W; i += 2 * W) {
            FloatVector above = fromArray(S, values, first + i).mul(fromArray(S, values, second + i));
            FloatVector below = fromArray(S, values, first + i + W).mul(fromArray(S, values, second + i + W));
            FloatVector even = above.add(below);
            FloatVector odd = above.sub(below);
            int weight = firstWeight + i * (MOMENT_PASS / 2);
            constant = constant.add(even);
            cos1 = even.fma(fromArray(S, factors, weight), cos1);
            sin1 = odd.fma(fromArray(S, factors, weight + W), sin1);
            cos2 = even.fma(fromArray(S, factors, weight + 2 * W), cos2);
            sin2 = odd.fma(fromArray(S, factors, weight + 3 * W), sin2);
            cos3 = even.fma(fromArray(S, factors, weight + 4 * W), cos3);
            sin3 = odd.fma(fromArray(S, factors, weight + 5 * W), sin3);
            cos4 = even.fma(fromArray(S, factors, weight + 6 * W), cos4);
            sin4 = odd.fma(fromArray(S, factors, weight + 7 * W), sin4);
        }
        float[] target = out.data();
        int step = triangle(channels) * W;
        int at = out.at(triangle(c) + d);
        constant.intoArray(target, at);
        at += pass * MOMENT_PASS * step;
        cos1.intoArray(target, at + step);
        sin1.intoArray(target, at + 2 * step);
        cos2.intoArray(target, at + 3 * step);
        sin2.intoArray(target, at + 4 * step);
        cos3.intoArray(target, at + 5 * step);
        sin3.intoArray(target, at + 6 * step);
        cos4.intoArray(target, at + 7 * step);
        sin4.intoArray(target, at + 8 * step);
    }
}
