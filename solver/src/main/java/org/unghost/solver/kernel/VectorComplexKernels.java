package org.unghost.solver.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.unghost.solver.kernel.HermitianTile.PANEL;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The complex kernels on the Vector API, written as {@link VectorKernels} is: no vector passes through our methods. Inner
 * loops count down a {@code short}, which the JIT neither unrolls nor compiles twice; they are too brief to gain by that.
 */
final class VectorComplexKernels implements ComplexKernels {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final int W = S.length();

    /** Adding this and taking it away again rounds a float to a whole number. */
    private static final float ROUNDER = 0x1.8p23f;

    @Override
    public void add(float factor, ComplexTile a, float keep, ComplexTile out) {
        a.require(out.rows, out.columns);
        FloatVector forReal = broadcast(S, factor);
        FloatVector forImaginary = broadcast(S, factor * a.sign);
        FloatVector kept = broadcast(S, keep);
        float[] source = a.data;
        float[] target = out.data;
        for (int i = 0; i < out.rows; i++) {
            int from = a.start + i * a.rowStep;
            int to = out.start + i * out.rowStep;
            for (short j = (short) out.columns; j != 0; j--, from += a.columnStep, to += out.columnStep) {
                FloatVector real = fromArray(S, source, from).mul(forReal);
                FloatVector imaginary = fromArray(S, source, from + a.partStep).mul(forImaginary);
                fromArray(S, target, to).fma(kept, real).intoArray(target, to);
                fromArray(S, target, to + out.partStep).fma(kept, imaginary).intoArray(target, to + out.partStep);
            }
        }
    }

    @Override
    public void multiply(float factor, ComplexTile a, ComplexTile b, float keep, ComplexTile out) {
        a.require(out.rows, out.columns);
        b.require(out.rows, out.columns);
        FloatVector forReal = broadcast(S, factor);
        FloatVector forImaginary = broadcast(S, factor * a.sign);
        FloatVector sign = broadcast(S, b.sign);
        FloatVector kept = broadcast(S, keep);
        float[] target = out.data;
        for (int i = 0; i < out.rows; i++) {
            int first = a.start + i * a.rowStep;
            int second = b.start + i * b.rowStep;
            int to = out.start + i * out.rowStep;
            for (short j = (short) out.columns; j != 0; j--) {
                FloatVector ar = fromArray(S, a.data, first).mul(forReal);
                FloatVector ai = fromArray(S, a.data, first + a.partStep).mul(forImaginary);
                FloatVector br = fromArray(S, b.data, second);
                FloatVector bi = fromArray(S, b.data, second + b.partStep).mul(sign);
                fromArray(S, target, to).fma(kept, ar.mul(br).sub(ai.mul(bi))).intoArray(target, to);
                fromArray(S, target, to + out.partStep)
                        .fma(kept, ar.fma(bi, ai.mul(br)))
                        .intoArray(target, to + out.partStep);
                first += a.columnStep;
                second += b.columnStep;
                to += out.columnStep;
            }
        }
    }

    /** It neither scales nor reads the output, which nearly halves the work. */
    @Override
    public void multiply(ComplexTile a, ComplexTile b, ComplexTile out) {
        a.require(out.rows, out.columns);
        b.require(out.rows, out.columns);
        FloatVector signOfA = broadcast(S, a.sign);
        FloatVector signOfB = broadcast(S, b.sign);
        for (int i = 0; i < out.rows; i++) {
            int first = a.start + i * a.rowStep;
            int second = b.start + i * b.rowStep;
            int to = out.start + i * out.rowStep;
            for (short j = (short) out.columns; j != 0; j--) {
                FloatVector ar = fromArray(S, a.data, first);
                FloatVector ai = fromArray(S, a.data, first + a.partStep).mul(signOfA);
                FloatVector br = fromArray(S, b.data, second);
                FloatVector bi = fromArray(S, b.data, second + b.partStep).mul(signOfB);
                ar.mul(br).sub(ai.mul(bi)).intoArray(out.data, to);
                ar.fma(bi, ai.mul(br)).intoArray(out.data, to + out.partStep);
                first += a.columnStep;
                second += b.columnStep;
                to += out.columnStep;
            }
        }
    }

    @Override
    public void product(ComplexTile a, ComplexTile b, ComplexTile out) {
        a.require(out.rows, b.columns);
        b.require(out.columns, a.columns);
        for (int i = 0; i < out.rows; i += 2) {
            for (int j = 0; j < out.columns; j += 2) {
                productBlock(a, b, out, i, j);
            }
        }
    }

    /**
     * Two rows by two columns, which fills the registers of AVX2; at an odd edge the last one is done twice. The loop
     * sums {@code p + iq = a conj(b)}. The other conjugations exchange b's parts before it, and p and q after it.
     */
    private static void productBlock(ComplexTile a, ComplexTile b, ComplexTile out, int i, int j) {
        // 1 or 0. A branch that is first taken late would have the JIT compile all this again.
        int alike = (int) (1 + a.sign * b.sign) / 2;
        int down = Math.min(1, out.rows - 1 - i);
        int across = Math.min(1, out.columns - 1 - j);
        float[] left = a.data;
        float[] right = b.data;
        int leftPart = a.partStep;
        int leftRow = down * a.rowStep;
        int rightPart = (1 - 2 * alike) * b.partStep;
        int rightRow = across * b.rowStep;
        int first = a.start + i * a.rowStep;
        int second = b.start + j * b.rowStep + alike * b.partStep;
        FloatVector p00 = FloatVector.zero(S);
        FloatVector q00 = p00;
        FloatVector p01 = p00;
        FloatVector q01 = p00;
        FloatVector p10 = p00;
        FloatVector q10 = p00;
        FloatVector p11 = p00;
        FloatVector q11 = p00;
        for (short k = (short) a.columns; k != 0; k--, first += a.columnStep, second += b.columnStep) {
            FloatVector r0 = fromArray(S, left, first);
            FloatVector i0 = fromArray(S, left, first + leftPart);
            FloatVector r1 = fromArray(S, left, first + leftRow);
            FloatVector i1 = fromArray(S, left, first + leftRow + leftPart);
            FloatVector x = fromArray(S, right, second);
            FloatVector y = fromArray(S, right, second + rightPart);
            p00 = i0.fma(y, r0.fma(x, p00));
            p10 = i1.fma(y, r1.fma(x, p10));
            y = y.neg();
            q00 = r0.fma(y, i0.fma(x, q00));
            q10 = r1.fma(y, i1.fma(x, q10));
            x = fromArray(S, right, second + rightRow);
            y = fromArray(S, right, second + rightRow + rightPart);
            p01 = i0.fma(y, r0.fma(x, p01));
            p11 = i1.fma(y, r1.fma(x, p11));
            y = y.neg();
            q01 = r0.fma(y, i0.fma(x, q01));
            q11 = r1.fma(y, i1.fma(x, q11));
        }
        FloatVector pSign = broadcast(S, 1 + alike * (a.sign - 1));
        FloatVector qSign = broadcast(S, a.sign - alike * (1 + a.sign));
        float[] target = out.data;
        int p = out.start + i * out.rowStep + j * out.columnStep + alike * out.partStep;
        int q = p + (1 - 2 * alike) * out.partStep;
        int below = down * out.rowStep;
        int beside = across * out.columnStep;
        p00.mul(pSign).intoArray(target, p);
        q00.mul(qSign).intoArray(target, q);
        p01.mul(pSign).intoArray(target, p + beside);
        q01.mul(qSign).intoArray(target, q + beside);
        p10.mul(pSign).intoArray(target, p + below);
        q10.mul(qSign).intoArray(target, q + below);
        p11.mul(pSign).intoArray(target, p + below + beside);
        q11.mul(qSign).intoArray(target, q + below + beside);
    }

    /** Left-looking, so that nearly all the work is {@link #product}'s. */
    @Override
    public void factor(HermitianTile matrix) {
        for (int first = 0; first < matrix.order(); first += PANEL) {
            if (first > 0) {
                HermitianTile.Panel panel = matrix.panel(first);
                product(panel.below(), panel.own(), panel.sums());
            }
            for (int column = first; column < Math.min(first + PANEL, matrix.order()); column++) {
                finishColumn(matrix.entries(), first, column);
            }
        }
    }

    /** Takes away the panel's sums and its first column's share, where there are such, and divides by the pivot. */
    private static void finishColumn(ComplexTile l, int first, int column) {
        float[] a = l.data;
        int own = l.at(column, column);
        int before = l.at(column, first);
        int sum = l.at(column - first, column);
        FloatVector hasSums = broadcast(S, Math.min(first, 1));
        FloatVector isSecond = broadcast(S, column - first);
        FloatVector br = fromArray(S, a, before).mul(isSecond);
        FloatVector bi = fromArray(S, a, before + W).mul(isSecond);
        FloatVector pivot = fromArray(S, a, own).sub(fromArray(S, a, sum).fma(hasSums, br.fma(br, bi.mul(bi))));
        FloatVector scale =
                broadcast(S, 1).div(pivot.max(broadcast(S, Kernels.LEAST_PIVOT)).sqrt());
        scale.intoArray(a, own);
        FloatVector.zero(S).intoArray(a, own + W);
        for (short left = (short) (l.rows - 1 - column); left != 0; left--) {
            own += l.rowStep;
            before += l.rowStep;
            sum += 2 * W;
            FloatVector ar = fromArray(S, a, before);
            FloatVector ai = fromArray(S, a, before + W);
            FloatVector real = fromArray(S, a, sum).fma(hasSums, ar.fma(br, ai.mul(bi)));
            FloatVector imaginary =
                    fromArray(S, a, sum + W).fma(hasSums, ai.mul(br).sub(ar.mul(bi)));
            fromArray(S, a, own).sub(real).mul(scale).intoArray(a, own);
            fromArray(S, a, own + W).sub(imaginary).mul(scale).intoArray(a, own + W);
        }
    }

    @Override
    public void solve(HermitianTile factor, ComplexTile x) {
        x.require(1, factor.order());
        substitute(factor.entries(), x, 1);
        substitute(factor.entries(), x, -1);
    }

    /** Forwards along the factor's rows, or backwards along its conjugated columns. */
    private static void substitute(ComplexTile l, ComplexTile x, int direction) {
        float[] lower = l.data;
        float[] values = x.data;
        int first = direction > 0 ? 0 : l.rows - 1;
        int along = direction > 0 ? l.columnStep : -l.rowStep;
        int step = direction * x.columnStep;
        FloatVector sign = broadcast(S, direction);
        for (int done = 0, i = first; done < l.rows; done++, i += direction) {
            int entry = l.at(i, i) - done * along;
            int value = x.at(0, first);
            FloatVector realReal = FloatVector.zero(S);
            FloatVector realImaginary = realReal;
            FloatVector imaginaryReal = realReal;
            FloatVector imaginaryImaginary = realReal;
            for (short k = (short) done; k != 0; k--, entry += along, value += step) {
                FloatVector ar = fromArray(S, lower, entry);
                FloatVector ai = fromArray(S, lower, entry + W);
                FloatVector xr = fromArray(S, values, value);
                FloatVector xi = fromArray(S, values, value + x.partStep);
                realReal = ar.fma(xr, realReal);
                realImaginary = ar.fma(xi, realImaginary);
                imaginaryReal = ai.fma(xr, imaginaryReal);
                imaginaryImaginary = ai.fma(xi, imaginaryImaginary);
            }
            FloatVector scale = fromArray(S, lower, entry);
            imaginaryImaginary
                    .fma(sign, fromArray(S, values, value).sub(realReal))
                    .mul(scale)
                    .intoArray(values, value);
            fromArray(S, values, value + x.partStep)
                    .sub(imaginaryReal.fma(sign, realImaginary))
                    .mul(scale)
                    .intoArray(values, value + x.partStep);
        }
    }

    /** Taylor's series at half the angle, which lies within a quarter turn of zero, and then the double angle. */
    @Override
    public void turn(Lanes angles, ComplexTile out) {
        Objects.checkFromIndexSize(0, out.rows * out.columns, angles.count());
        float[] source = angles.data();
        int from = angles.at(0);
        for (int i = 0; i < out.rows; i++) {
            int to = out.start + i * out.rowStep;
            for (short j = (short) out.columns; j != 0; j--, from += W, to += out.columnStep) {
                FloatVector turns = fromArray(S, source, from).mul(broadcast(S, (float) (0.5 / Math.PI)));
                FloatVector whole = turns.add(broadcast(S, ROUNDER)).sub(broadcast(S, ROUNDER));
                FloatVector half = turns.sub(whole).mul(broadcast(S, (float) Math.PI));
                FloatVector square = half.mul(half);
                FloatVector sin = square.fma(broadcast(S, -1f / 39916800), broadcast(S, 1f / 362880))
                        .fma(square, broadcast(S, -1f / 5040))
                        .fma(square, broadcast(S, 1f / 120))
                        .fma(square, broadcast(S, -1f / 6))
                        .fma(square.mul(half), half);
                FloatVector cos = square.fma(broadcast(S, -1f / 3628800), broadcast(S, 1f / 40320))
                        .fma(square, broadcast(S, -1f / 720))
                        .fma(square, broadcast(S, 1f / 24))
                        .fma(square, broadcast(S, -1f / 2))
                        .fma(square, broadcast(S, 1));
                cos.sub(sin).mul(cos.add(sin)).intoArray(out.data, to);
                sin.add(sin).mul(cos).intoArray(out.data, to + out.partStep);
            }
        }
    }

    /** In the first quadrant the angle is {@code pi / 4 + atan((y - x) / (y + x))}, whose argument lies within 1. */
    @Override
    public void angles(ComplexTile a, Lanes out) {
        Objects.checkFromIndexSize(0, a.rows * a.columns, out.count());
        FloatVector zero = FloatVector.zero(S);
        int to = out.at(0);
        for (int i = 0; i < a.rows; i++) {
            int from = a.at(i, 0);
            for (short j = (short) a.columns; j != 0; j--, from += a.columnStep, to += W) {
                FloatVector real = fromArray(S, a.data, from);
                FloatVector imaginary = fromArray(S, a.data, from + a.partStep).mul(broadcast(S, a.sign));
                FloatVector x = real.abs().add(broadcast(S, Float.MIN_NORMAL));
                FloatVector ratio = imaginary.abs().sub(x).div(imaginary.abs().add(x));
                FloatVector square = ratio.mul(ratio);
                // Abramowitz and Stegun, 4.4.47.
                FloatVector angle = square.fma(broadcast(S, 0.0208351f), broadcast(S, -0.0851330f))
                        .fma(square, broadcast(S, 0.1801410f))
                        .fma(square, broadcast(S, -0.3302995f))
                        .fma(square, broadcast(S, 0.9998660f))
                        .fma(ratio, broadcast(S, (float) (Math.PI / 4)));
                angle = angle.blend(broadcast(S, (float) Math.PI).sub(angle), real.lt(zero));
                angle.blend(angle.neg(), imaginary.lt(zero)).intoArray(out.data(), to);
            }
        }
    }
}
