package org.unghost.solver.kernel;

import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

/** Textbook loops: the fallback without the Vector API, and the twin that tests hold the vector kernels to. */
record PlainKernels(int width) implements Kernels {
    @Override
    public ComplexKernels complex() {
        return new PlainComplexKernels(width);
    }

    @Override
    public RowKernels rows() {
        return new PlainRowKernels(width);
    }

    /** Sweeps each pivot in turn, which leaves the negative of the inverse. */
    @Override
    public void invert(SymmetricTile matrix) {
        Lanes a = matrix.entries();
        Lanes column = matrix.panel();
        int order = matrix.order();
        for (int k = 0; k < order; k++) {
            reciprocalRoot(a, entry(k, k), column, order);
            a.fill(entry(k, k), 1, -1);
            for (int i = 0; i < order; i++) {
                setProduct(column, i, a, entry(i, k), column, order);
                a.fill(entry(i, k), 1, 0);
            }
            for (int i = 0; i < order; i++) {
                for (int j = 0; j <= i; j++) {
                    subtractProduct(a, entry(i, j), column, i, column, j);
                }
            }
        }
        a.negate();
    }

    @Override
    public void factor(SymmetricTile matrix) {
        Lanes a = matrix.entries();
        for (int i = 0; i < matrix.order(); i++) {
            for (int j = 0; j <= i; j++) {
                for (int k = 0; k < j; k++) {
                    subtractProduct(a, entry(i, j), a, entry(i, k), a, entry(j, k));
                }
                if (j < i) {
                    setProduct(a, entry(i, j), a, entry(i, j), a, entry(j, j));
                } else {
                    reciprocalRoot(a, entry(i, i), a, entry(i, i));
                }
            }
        }
    }

    @Override
    public void solve(SymmetricTile factor, Lanes x) {
        Lanes lower = factor.entries();
        for (int i = 0; i < factor.order(); i++) {
            for (int j = 0; j < i; j++) {
                subtractProduct(x, i, lower, entry(i, j), x, j);
            }
            setProduct(x, i, x, i, lower, entry(i, i));
        }
        for (int i = factor.order() - 1; i >= 0; i--) {
            setProduct(x, i, x, i, lower, entry(i, i));
            for (int j = 0; j < i; j++) {
                subtractProduct(x, j, lower, entry(i, j), x, i);
            }
        }
    }

    @Override
    public void multiply(SymmetricTile matrix, Lanes x, Lanes y) {
        y.fill(0, y.count(), 0);
        for (int i = 0; i < matrix.order(); i++) {
            for (int j = 0; j < matrix.order(); j++) {
                subtractProduct(y, i, matrix.entries(), entry(i, j), x, j);
            }
        }
        y.negate();
    }

    @Override
    public void addScaled(float factor, Lanes term, Lanes sum) {
        for (int i = 0; i < sum.floats(); i++) {
            sum.data()[sum.at(0) + i] += factor * term.data()[term.at(0) + i];
        }
    }

    @Override
    public void apply(SparseMap map, Lanes source, Lanes out) {
        map.require(source, out);
        out.fill(0, out.count(), 0);
        for (int k = 0; k < map.count; k++) {
            addScaled(map.factors[k], source.slice(map.sources[k], 1), out.slice(map.targets[k], 1));
        }
    }

    @Override
    public void normalise(Lanes vector, Lanes length) {
        for (int lane = 0; lane < width; lane++) {
            float energy = Float.MIN_NORMAL;
            for (int i = 0; i < vector.count(); i++) {
                energy += vector.get(i, lane) * vector.get(i, lane);
            }
            length.set(0, lane, (float) Math.sqrt(energy));
            for (int i = 0; i < vector.count(); i++) {
                vector.set(i, lane, vector.get(i, lane) / length.get(0, lane));
            }
        }
    }

    @Override
    public void root(float factor, Lanes values, Lanes out) {
        for (int entry = 0; entry < out.count(); entry++) {
            for (int lane = 0; lane < width; lane++) {
                out.set(entry, lane, (float) Math.sqrt(Math.max(0, factor * values.get(entry, lane))));
            }
        }
    }

    @Override
    public void addWhereFainter(Lanes sources, Lanes copies, float share, Lanes floor, Lanes sums) {
        for (int first = 0; first < sources.count(); first += 2 * PAIRED) {
            for (int lane = 0; lane < width; lane++) {
                float real = 0;
                float imaginary = 0;
                float source = 0;
                float copy = 0;
                for (int i = first; i < first + 2 * PAIRED; i += 2) {
                    float ar = sources.get(i, lane);
                    float ai = sources.get(i + 1, lane);
                    float br = copies.get(i, lane);
                    float bi = copies.get(i + 1, lane);
                    real += ar * br + ai * bi;
                    imaginary += ar * bi - ai * br;
                    source += ar * ar + ai * ai;
                    copy += br * br + bi * bi;
                }
                if (source > floor.get(0, lane) && copy < share * source) {
                    sums.set(0, lane, sums.get(0, lane) + real);
                    sums.set(1, lane, sums.get(1, lane) + imaginary);
                    sums.set(2, lane, sums.get(2, lane) + real * real + imaginary * imaginary);
                    sums.set(3, lane, sums.get(3, lane) + source);
                }
            }
        }
    }

    @Override
    public void combine(Lanes rows, Lanes weights, Lanes out) {
        out.fill(0, out.count(), 0);
        for (int k = 0; k < weights.count(); k++) {
            for (int i = 0; i < out.count(); i++) {
                subtractProduct(out, i, weights, k, rows, k * out.count() + i);
            }
        }
        out.negate();
    }

    @Override
    public void evaluate(float[] coefficients, Lanes harmonics, Lanes out) {
        for (int e = 0; e < out.count(); e++) {
            for (int lane = 0; lane < width; lane++) {
                float sum = 0;
                for (int k = 0; k < harmonics.count(); k++) {
                    sum += coefficients[k * out.count() + e] * harmonics.get(k, lane);
                }
                out.set(e, lane, sum);
            }
        }
    }

    @Override
    public void moments(Lanes strip, int channels, Lanes weights, Lanes out) {
        int pairs = strip.count() / channels / 2;
        float[] sums = new float[out.count() / triangle(channels)];
        for (int c = 0; c < channels; c++) {
            for (int d = 0; d <= c; d++) {
                for (int lane = 0; lane < width; lane++) {
                    for (int pair = 0; pair < pairs; pair++) {
                        int first = 2 * (c * pairs + pair);
                        int second = 2 * (d * pairs + pair);
                        float above = strip.get(first, lane) * strip.get(second, lane);
                        float below = strip.get(first + 1, lane) * strip.get(second + 1, lane);
                        sums[0] += above + below;
                        for (int k = 0; k < sums.length - 1; k++) {
                            int weight = (k / MOMENT_PASS * pairs + pair) * MOMENT_PASS + k % MOMENT_PASS;
                            sums[k + 1] += weights.get(weight, lane) * (k % 2 == 0 ? above + below : above - below);
                        }
                    }
                    for (int k = 0; k < sums.length; k++) {
                        out.set(k * triangle(channels) + entry(c, d), lane, sums[k]);
                        sums[k] = 0;
                    }
                }
            }
        }
    }

    private void subtractProduct(Lanes out, int entry, Lanes a, int i, Lanes b, int j) {
        for (int lane = 0; lane < width; lane++) {
            out.set(entry, lane, out.get(entry, lane) - a.get(i, lane) * b.get(j, lane));
        }
    }

    private void setProduct(Lanes out, int entry, Lanes a, int i, Lanes b, int j) {
        for (int lane = 0; lane < width; lane++) {
            out.set(entry, lane, a.get(i, lane) * b.get(j, lane));
        }
    }

    private void reciprocalRoot(Lanes pivot, int i, Lanes out, int entry) {
        for (int lane = 0; lane < width; lane++) {
            out.set(entry, lane, 1 / (float) Math.sqrt(Math.max(pivot.get(i, lane), LEAST_PIVOT)));
        }
    }
}
