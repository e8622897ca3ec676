package org.unghost.solver.kernel;

/** Textbook loops: the fallback without the Vector API, and the twin that tests hold the vector kernels to. */
record PlainComplexKernels(int width) implements ComplexKernels {
    @Override
    public void add(float factor, ComplexTile a, float keep, ComplexTile out) {
        a.require(out.rows, out.columns);
        for (int i = 0; i < out.rows; i++) {
            for (int j = 0; j < out.columns; j++) {
                for (int lane = 0; lane < width; lane++) {
                    float real = keep * out.real(i, j, lane) + factor * a.real(i, j, lane);
                    out.set(i, j, lane, real, keep * out.imaginary(i, j, lane) + factor * a.imaginary(i, j, lane));
                }
            }
        }
    }

    @Override
    public void multiply(float factor, ComplexTile a, ComplexTile b, float keep, ComplexTile out) {
        a.require(out.rows, out.columns);
        b.require(out.rows, out.columns);
        for (int i = 0; i < out.rows; i++) {
            for (int j = 0; j < out.columns; j++) {
                for (int lane = 0; lane < width; lane++) {
                    float ar = factor * a.real(i, j, lane);
                    float ai = factor * a.imaginary(i, j, lane);
                    float br = b.real(i, j, lane);
                    float bi = b.imaginary(i, j, lane);
                    float real = keep * out.real(i, j, lane) + ar * br - ai * bi;
                    out.set(i, j, lane, real, keep * out.imaginary(i, j, lane) + ar * bi + ai * br);
                }
            }
        }
    }

    @Override
    public void product(ComplexTile a, ComplexTile b, ComplexTile out) {
        a.require(out.rows, b.columns);
        b.require(out.columns, a.columns);
        for (int i = 0; i < out.rows; i++) {
            for (int j = 0; j < out.columns; j++) {
                for (int lane = 0; lane < width; lane++) {
                    float real = 0;
                    float imaginary = 0;
                    for (int k = 0; k < a.columns; k++) {
                        float ar = a.real(i, k, lane);
                        float ai = a.imaginary(i, k, lane);
                        real += ar * b.real(j, k, lane) - ai * b.imaginary(j, k, lane);
                        imaginary += ar * b.imaginary(j, k, lane) + ai * b.real(j, k, lane);
                    }
                    out.set(i, j, lane, real, imaginary);
                }
            }
        }
    }

    @Override
    public void factor(HermitianTile matrix) {
        ComplexTile l = matrix.entries();
        for (int i = 0; i < matrix.order(); i++) {
            for (int j = 0; j <= i; j++) {
                for (int lane = 0; lane < width; lane++) {
                    float real = l.real(i, j, lane);
                    float imaginary = l.imaginary(i, j, lane);
                    for (int k = 0; k < j; k++) {
                        float ar = l.real(i, k, lane);
                        float ai = l.imaginary(i, k, lane);
                        real -= ar * l.real(j, k, lane) + ai * l.imaginary(j, k, lane);
                        imaginary -= ai * l.real(j, k, lane) - ar * l.imaginary(j, k, lane);
                    }
                    if (j < i) {
                        l.set(i, j, lane, real * l.real(j, j, lane), imaginary * l.real(j, j, lane));
                    } else {
                        l.set(i, i, lane, 1 / (float) Math.sqrt(Math.max(real, Kernels.LEAST_PIVOT)), 0);
                    }
                }
            }
        }
    }

    @Override
    public void solve(HermitianTile factor, ComplexTile x) {
        int order = factor.order();
        x.require(1, order);
        ComplexTile lower = factor.entries();
        ComplexTile upper = lower.transposed().conjugate();
        for (int i = 0; i < order; i++) {
            substitute(lower, i, 0, i, x);
        }
        for (int i = order - 1; i >= 0; i--) {
            substitute(upper, i, i + 1, order, x);
        }
    }

    private void substitute(ComplexTile triangle, int i, int from, int to, ComplexTile x) {
        for (int lane = 0; lane < width; lane++) {
            float real = x.real(0, i, lane);
            float imaginary = x.imaginary(0, i, lane);
            for (int k = from; k < to; k++) {
                float ar = triangle.real(i, k, lane);
                float ai = triangle.imaginary(i, k, lane);
                real -= ar * x.real(0, k, lane) - ai * x.imaginary(0, k, lane);
                imaginary -= ar * x.imaginary(0, k, lane) + ai * x.real(0, k, lane);
            }
            x.set(0, i, lane, real * triangle.real(i, i, lane), imaginary * triangle.real(i, i, lane));
        }
    }

    @Override
    public void turn(Lanes angles, ComplexTile out) {
        for (int i = 0; i < out.rows; i++) {
            for (int j = 0; j < out.columns; j++) {
                for (int lane = 0; lane < width; lane++) {
                    float angle = angles.get(i * out.columns + j, lane);
                    out.set(i, j, lane, (float) Math.cos(angle), (float) Math.sin(angle));
                }
            }
        }
    }

    @Override
    public void angles(ComplexTile a, Lanes out) {
        for (int i = 0; i < a.rows; i++) {
            for (int j = 0; j < a.columns; j++) {
                for (int lane = 0; lane < width; lane++) {
                    out.set(i * a.columns + j, lane, (float) Math.atan2(a.imaginary(i, j, lane), a.real(i, j, lane)));
                }
            }
        }
    }
}
