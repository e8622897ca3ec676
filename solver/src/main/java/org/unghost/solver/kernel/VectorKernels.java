package org.unghost.solver.kernel;

import static org.unghost.solver.kernel.SymmetricTile.BLOCK;
import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. No vector crosses a call, where it would be boxed, and each loop has a small method
 * of its own, which the JIT compiles early and once.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int W = SPECIES.length();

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
            solvePanel(matrix, k, 0, 0);
            subtractPanelProducts(matrix, 0);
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
            solvePanel(matrix, k, k + BLOCK, 1);
            subtractPanelProducts(matrix, k + BLOCK);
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
                FloatVector sum = load(a, pivotRow(matrix, k, i) + j * W);
                for (int q = 0; q < j * W; q += W) {
                    sum = sum.sub(load(a, row + q).mul(load(a, other + q)));
                }
                if (j < i) {
                    sum.mul(load(a, other + j * W)).intoArray(a, row + j * W);
                } else {
                    splat(1).div(sum.max(splat(LEAST_PIVOT)).sqrt()).intoArray(a, row + j * W);
                }
            }
        }
    }

    /** Puts the pivot columns times the pivot factor's inverse in the panel, and {@code keep} times that back. */
    private static void solvePanel(SymmetricTile matrix, int k, int from, float keep) {
        Lanes entries = matrix.entries();
        float[] a = entries.data();
        int pivot = matrix.panel().at(0);
        FloatVector p00 = load(a, pivot);
        FloatVector p10 = load(a, pivot + W);
        FloatVector p11 = load(a, pivot + 2 * W);
        FloatVector p20 = load(a, pivot + 3 * W);
        FloatVector p21 = load(a, pivot + 4 * W);
        FloatVector p22 = load(a, pivot + 5 * W);
        FloatVector p30 = load(a, pivot + 6 * W);
        FloatVector p31 = load(a, pivot + 7 * W);
        FloatVector p32 = load(a, pivot + 8 * W);
        FloatVector p33 = load(a, pivot + 9 * W);
        FloatVector kept = splat(keep);
        int at0 = entries.at(entry(from, k));
        int at1 = entries.at(entry(from, k + 1));
        int at2 = entries.at(entry(from, k + 2));
        int at3 = entries.at(entry(from, k + 3));
        int row = matrix.panel().at(triangle(BLOCK) + BLOCK * from);
        for (int i = from, order = matrix.order(); i < order; i++, row += BLOCK * W) {
            FloatVector w0 = load(a, at0).mul(p00);
            FloatVector w1 = load(a, at1).sub(w0.mul(p10)).mul(p11);
            FloatVector w2 = load(a, at2).sub(w1.fma(p21, w0.mul(p20))).mul(p22);
            FloatVector w3 =
                    load(a, at3).sub(w2.fma(p32, w1.fma(p31, w0.mul(p30)))).mul(p33);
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

    /** {@code A[i][j] -= panel[i] . panel[j]} from row and column {@code from} on, two rows at a time. */
    private static void subtractPanelProducts(SymmetricTile matrix, int from) {
        float[] a = matrix.entries().data();
        int panel = matrix.panel().at(triangle(BLOCK));
        for (int i = from; i < matrix.order(); i += 2) {
            int own = panel + i * BLOCK * W;
            FloatVector u0 = load(a, own).neg();
            FloatVector u1 = load(a, own + W).neg();
            FloatVector u2 = load(a, own + 2 * W).neg();
            FloatVector u3 = load(a, own + 3 * W).neg();
            FloatVector v0 = load(a, own + 4 * W).neg();
            FloatVector v1 = load(a, own + 5 * W).neg();
            FloatVector v2 = load(a, own + 6 * W).neg();
            FloatVector v3 = load(a, own + 7 * W).neg();
            int upper = matrix.entries().at(triangle(i));
            int lower = upper + (i + 1) * W;
            for (int j = from * W; j <= i * W; j += W) {
                int other = panel + BLOCK * j;
                FloatVector w0 = load(a, other);
                FloatVector w1 = load(a, other + W);
                FloatVector w2 = load(a, other + 2 * W);
                FloatVector w3 = load(a, other + 3 * W);
                u3.fma(w3, u2.fma(w2, u1.fma(w1, u0.fma(w0, load(a, upper + j)))))
                        .intoArray(a, upper + j);
                v3.fma(w3, v2.fma(w2, v1.fma(w1, v0.fma(w0, load(a, lower + j)))))
                        .intoArray(a, lower + j);
            }
            int diagonal = lower + (i + 1) * W;
            load(a, diagonal)
                    .sub(v3.fma(v3, v2.fma(v2, v1.fma(v1, v0.mul(v0)))))
                    .intoArray(a, diagonal);
        }
    }

    @Override
    public void solve(SymmetricTile factor, Lanes x) {
        substituteForwards(factor, x);
        substituteBackwards(factor, x);
    }

    private static void substituteForwards(SymmetricTile factor, Lanes x) {
        float[] lower = factor.entries().data();
        float[] values = x.data();
        int first = x.at(0);
        for (int i = 0; i < factor.order(); i++) {
            int row = factor.entries().at(triangle(i));
            FloatVector sum = FloatVector.zero(SPECIES);
            for (int j = 0; j < i * W; j += W) {
                sum = load(lower, row + j).fma(load(values, first + j), sum);
            }
            load(values, x.at(i)).sub(sum).mul(load(lower, row + i * W)).intoArray(values, x.at(i));
        }
    }

    private static void substituteBackwards(SymmetricTile factor, Lanes x) {
        float[] lower = factor.entries().data();
        float[] values = x.data();
        int first = x.at(0);
        for (int i = factor.order() - 1; i >= 0; i--) {
            int row = factor.entries().at(triangle(i));
            FloatVector solved = load(values, x.at(i)).mul(load(lower, row + i * W));
            solved.intoArray(values, x.at(i));
            FloatVector negative = solved.neg();
            for (int j = 0; j < i * W; j += W) {
                load(lower, row + j).fma(negative, load(values, first + j)).intoArray(values, first + j);
            }
        }
    }

    @Override
    public void multiply(SymmetricTile matrix, Lanes x, Lanes y) {
        float[] a = matrix.entries().data();
        float[] in = x.data();
        float[] out = y.data();
        int firstIn = x.at(0);
        int firstOut = y.at(0);
        for (int i = 0; i < matrix.order(); i++) {
            int row = matrix.entries().at(triangle(i));
            FloatVector own = load(in, x.at(i));
            FloatVector sum = load(a, row + i * W).mul(own);
            for (int j = 0; j < i * W; j += W) {
                FloatVector value = load(a, row + j);
                sum = value.fma(load(in, firstIn + j), sum);
                value.fma(own, load(out, firstOut + j)).intoArray(out, firstOut + j);
            }
            sum.intoArray(out, y.at(i));
        }
    }

    @Override
    public void toHermitian(Lanes triangle, int size, Lanes out) {
        float[] a = triangle.data();
        float[] target = out.data();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                FloatVector real = load(a, triangle.at(triangle(i) + j))
                        .add(load(a, triangle.at(triangle(size + i) + size + j)))
                        .mul(0.5f);
                FloatVector imaginary = load(a, triangle.at(triangle(size + i) + j))
                        .sub(load(a, triangle.at(triangle(size + j) + i)))
                        .mul(0.5f);
                real.intoArray(target, out.at(i * size + j));
                real.intoArray(target, out.at(j * size + i));
                imaginary.intoArray(target, out.at((size + i) * size + j));
                imaginary.neg().intoArray(target, out.at((size + j) * size + i));
            }
        }
    }

    @Override
    public void addScaled(float factor, Lanes term, Lanes sum) {
        float[] in = term.data();
        float[] out = sum.data();
        int firstIn = term.at(0);
        int firstOut = sum.at(0);
        for (int i = 0, end = sum.floats(); i < end; i += W) {
            load(in, firstIn + i).fma(splat(factor), load(out, firstOut + i)).intoArray(out, firstOut + i);
        }
    }

    @Override
    public void combine(Lanes rows, Lanes weights, Lanes out) {
        float[] source = rows.data();
        float[] factors = weights.data();
        int length = out.floats();
        for (int i = 0; i < length; i += W) {
            FloatVector sum = FloatVector.zero(SPECIES);
            int at = rows.at(0) + i;
            for (int k = weights.at(0), end = k + weights.floats(); k < end; k += W, at += length) {
                sum = load(source, at).fma(load(factors, k), sum);
            }
            sum.intoArray(out.data(), out.at(0) + i);
        }
    }

    @Override
    public void evaluate(float[] coefficients, Lanes harmonics, Lanes out) {
        scaleHarmonic(coefficients, harmonics, out);
        for (int k = 1; k < harmonics.count(); k += HARMONIC_STEP) {
            addHarmonics(coefficients, harmonics, k, out);
        }
    }

    private static void scaleHarmonic(float[] coefficients, Lanes harmonics, Lanes out) {
        FloatVector harmonic = load(harmonics.data(), harmonics.at(0));
        float[] target = out.data();
        int first = out.at(0);
        for (int e = 0, entries = out.count(); e < entries; e++) {
            splat(coefficients[e]).mul(harmonic).intoArray(target, first + e * W);
        }
    }

    private static void addHarmonics(float[] coefficients, Lanes harmonics, int k, Lanes out) {
        FloatVector h0 = load(harmonics.data(), harmonics.at(k));
        FloatVector h1 = load(harmonics.data(), harmonics.at(k + 1));
        FloatVector h2 = load(harmonics.data(), harmonics.at(k + 2));
        FloatVector h3 = load(harmonics.data(), harmonics.at(k + 3));
        float[] target = out.data();
        int first = out.at(0);
        int entries = out.count();
        for (int e = 0; e < entries; e++) {
            FloatVector sum = splat(coefficients[k * entries + e]).fma(h0, load(target, first + e * W));
            sum = splat(coefficients[(k + 1) * entries + e]).fma(h1, sum);
            sum = splat(coefficients[(k + 2) * entries + e]).fma(h2, sum);
            splat(coefficients[(k + 3) * entries + e]).fma(h3, sum).intoArray(target, first + e * W);
        }
    }

    @Override
    public void moments(Lanes strip, int channels, Lanes weights, Lanes out) {
        int passes = out.count() / triangle(channels) / MOMENT_PASS;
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
        FloatVector constant = FloatVector.zero(SPECIES);
        FloatVector cos1 = constant;
        FloatVector sin1 = constant;
        FloatVector cos2 = constant;
        FloatVector sin2 = constant;
        FloatVector cos3 = constant;
        FloatVector sin3 = constant;
        FloatVector cos4 = constant;
        FloatVector sin4 = constant;
        for (int i = 0; i < rows * W; i += 2 * W) {
            FloatVector above = load(values, first + i).mul(load(values, second + i));
            FloatVector below = load(values, first + i + W).mul(load(values, second + i + W));
            FloatVector even = above.add(below);
            FloatVector odd = above.sub(below);
            int weight = firstWeight + i * (MOMENT_PASS / 2);
            constant = constant.add(even);
            cos1 = even.fma(load(factors, weight), cos1);
            sin1 = odd.fma(load(factors, weight + W), sin1);
            cos2 = even.fma(load(factors, weight + 2 * W), cos2);
            sin2 = odd.fma(load(factors, weight + 3 * W), sin2);
            cos3 = even.fma(load(factors, weight + 4 * W), cos3);
            sin3 = odd.fma(load(factors, weight + 5 * W), sin3);
            cos4 = even.fma(load(factors, weight + 6 * W), cos4);
            sin4 = odd.fma(load(factors, weight + 7 * W), sin4);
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

    private static FloatVector load(float[] array, int at) {
        return FloatVector.fromArray(SPECIES, array, at);
    }

    private static FloatVector splat(float value) {
        return FloatVector.broadcast(SPECIES, value);
    }
}
