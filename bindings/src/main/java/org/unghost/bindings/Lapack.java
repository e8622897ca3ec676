package org.unghost.bindings;

import static org.unghost.bindings.generated.Native.LAPACK_COL_MAJOR;

import org.unghost.bindings.generated.Native;

/**
 * Factorisations. A symmetric or Hermitian matrix is read from its lower triangle. Inputs are not scanned for NaN, but
 * a decomposition that fails to converge, or whose spectrum is not finite, throws an {@link ArithmeticException}.
 */
public final class Lapack {
    static final byte LOWER = 'L';

    private Lapack() {}

    /** Returns the eigenvalues in ascending order, and overwrites {@code a} with their eigenvectors as columns. */
    public static float[] eigen(Matrix a) {
        return Spectra.eigen(a, true);
    }

    /** Returns the eigenvalues in ascending order, and overwrites {@code a} with their eigenvectors as columns. */
    public static float[] eigen(ComplexMatrix a) {
        return Spectra.eigen(a, true);
    }

    /** Returns the eigenvalues in ascending order, and destroys the lower triangle of {@code a}. */
    public static float[] eigenvalues(Matrix a) {
        return Spectra.eigen(a, false);
    }

    /** Returns the eigenvalues in ascending order, and destroys the lower triangle of {@code a}. */
    public static float[] eigenvalues(ComplexMatrix a) {
        return Spectra.eigen(a, false);
    }

    /**
     * The thin decomposition {@code a = u diag(s) vt}, with k the smaller extent of {@code a}.
     *
     * @param a destroyed
     * @param u receives k columns
     * @param vt receives k rows
     * @return s, in descending order
     */
    public static float[] svd(Matrix a, Matrix u, Matrix vt) {
        return Spectra.svd(a, u, vt);
    }

    /** As {@link #svd(Matrix, Matrix, Matrix)}; {@code vt} receives the adjoint of the right singular vectors. */
    public static float[] svd(ComplexMatrix a, ComplexMatrix u, ComplexMatrix vt) {
        return Spectra.svd(a, u, vt);
    }

    /**
     * Overwrites the lower triangle of {@code a} with L, where {@code a = L L^T}.
     *
     * @return false, with the triangle destroyed, if {@code a} is not positive definite
     */
    public static boolean cholesky(Matrix a) {
        int order = a.rows();
        Require.output("a", a, order, order);
        boolean factored;
        OpenBlas blas = OpenBlas.enter();
        try {
            factored = succeeded(
                    "spotrf", Native.LAPACKE_spotrf_work(LAPACK_COL_MAJOR(), LOWER, order, a.data(), a.stride()));
        } finally {
            blas.leave();
        }
        // OpenBLAS lets a NaN pivot pass.
        for (int i = 0; factored && i < order; i++) {
            factored = Float.isFinite(a.get(i, i));
        }
        return factored;
    }

    /**
     * {@code b := a^-1 b}. The lower triangle of {@code a} is overwritten with its Cholesky factor.
     *
     * @throws ArithmeticException if {@code a} is not positive definite
     */
    public static void solvePositive(ComplexMatrix a, ComplexMatrix b) {
        int order = b.rows();
        Require.output("a", a, order, order);
        Require.writable("b", b.data());
        Require.disjoint("a and b", a, b);
        boolean solved;
        OpenBlas blas = OpenBlas.enter();
        try {
            solved = succeeded(
                    "cposv",
                    Native.LAPACKE_cposv_work(
                            LAPACK_COL_MAJOR(), LOWER, order, b.columns(), a.data(), a.stride(), b.data(), b.stride()));
        } finally {
            blas.leave();
        }
        for (int i = 0; solved && i < order; i++) {
            solved = Float.isFinite(a.re(i, i));
        }
        if (!solved) {
            throw new ArithmeticException("the " + order + " x " + order + " matrix is not positive definite");
        }
    }

    /** A positive {@code info} is a numerical failure. A negative one would be a gap in this package's checks. */
    static boolean succeeded(String routine, int info) {
        if (info < 0) {
            throw new IllegalStateException(routine + " rejected argument " + -info);
        }
        return info == 0;
    }
}
