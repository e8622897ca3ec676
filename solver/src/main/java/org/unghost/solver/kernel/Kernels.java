package org.unghost.solver.kernel;

import org.jspecify.annotations.Nullable;

/**
 * The inner loops of the fast engine. Each does the same small problem for a batch of pixels, one to a lane.
 * {@link PlainKernels} defines what they compute.
 */
public interface Kernels {
    /** No batch has more lanes. */
    int WIDEST = 16;

    /** Pivots are kept above this, so that rounding cannot turn a matrix of order-one entries indefinite. */
    float LEAST_PIVOT = 1e-6f;

    /** Harmonics come as a constant and then this many at a time: the cosines and sines of two frequencies. */
    int HARMONIC_STEP = 4;

    /** {@link #moments} sums this many harmonics in one pass, besides the constant. */
    int MOMENT_PASS = 8;

    /** The length of the vectors that {@link #addWhereFainter} compares. */
    int PAIRED = 3;

    /** The vector kernels where the JVM offers them, else the plain ones. */
    static Kernels best() {
        if (!hasVectorApi()) {
            MissingVectorApi.logOnce();
        }
        return vectorLanes() > 0 ? new VectorKernels() : plain();
    }

    /** Batches of eight keep a tile in the first-level cache, as they do with AVX2. */
    static Kernels plain() {
        return plain(8);
    }

    static Kernels plain(int width) {
        return new PlainKernels(width);
    }

    /** The floats in a vector, or 0 if the vector kernels cannot run well. */
    static int vectorLanes() {
        if (!hasVectorApi()) {
            return 0;
        }
        // Before AVX2, x86 has no fused multiply-add, and Java would emulate it with BigDecimal.
        int least = "amd64".equals(System.getProperty("os.arch")) ? 8 : 4;
        return VectorKernels.preferredWidth() >= least ? VectorKernels.preferredWidth() : 0;
    }

    private static boolean hasVectorApi() {
        Class<?> vector = vectorClass();
        return vector != null && Kernels.class.getModule().canRead(vector.getModule());
    }

    private static @Nullable Class<?> vectorClass() {
        try {
            return Class.forName("jdk.incubator.vector.FloatVector", false, Kernels.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            return null;
        }
    }

    /** The pixels in a batch. */
    int width();

    /** The complex kernels of the same kind and width. */
    ComplexKernels complex();

    /** The row kernels of the same kind and width. */
    RowKernels rows();

    /** Replaces a positive definite matrix by its inverse. */
    void invert(SymmetricTile matrix);

    /** Replaces a positive definite matrix by its Cholesky factor, with reciprocals on the diagonal. */
    void factor(SymmetricTile matrix);

    /** Replaces {@code x} by {@code A^-1 x}, given the factor of A. */
    void solve(SymmetricTile factor, Lanes x);

    /** {@code y = A x}. */
    void multiply(SymmetricTile matrix, Lanes x, Lanes y);

    /** {@code sum += factor * term}. */
    void addScaled(float factor, Lanes term, Lanes sum);

    /** {@code out = map(source)}. */
    void apply(SparseMap map, Lanes source, Lanes out);

    /** Scales each lane's vector to length 1, and writes the length that it had. A vector of zeros stays. */
    void normalise(Lanes vector, Lanes length);

    /** {@code out = sqrt(factor * values)}, or 0 where that is negative. */
    void root(float factor, Lanes values, Lanes out);

    /**
     * Compares pairs of vectors a and b, each of {@link #PAIRED} complex numbers. With {@code c = a^H b}, it adds c's two
     * parts, {@code |c|^2} and {@code |a|^2} to four sums, where {@code |a|^2 > floor} and {@code |b|^2 < share |a|^2}.
     */
    void addWhereFainter(Lanes sources, Lanes copies, float share, Lanes floor, Lanes sums);

    /** {@code out[i] = sum over k of weights[k] * rows[k * out.count + i]}. */
    void combine(Lanes rows, Lanes weights, Lanes out);

    /** {@code out[e] = sum over k of coefficients[k * out.count + e] * harmonics[k]}. */
    void evaluate(float[] coefficients, Lanes harmonics, Lanes out);

    /**
     * Sums the products of all pairs of channels down a strip of columns, weighted by each harmonic. Rows come in
     * pairs that mirror each other, so that a cosine needs only their sum and a sine their difference.
     *
     * @param strip {@code [channel][pair][row above, row below]}
     * @param weights {@code [pass][pair][cos, sin, cos, sin, ...]} at the row above, {@link #MOMENT_PASS} to a pass
     * @param out {@code [1 + passes * MOMENT_PASS][entry of the channels' triangle]}
     */
    void moments(Lanes strip, int channels, Lanes weights, Lanes out);
}
