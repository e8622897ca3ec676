package org.unghost.bindings;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.unghost.bindings.generated.Native.LAPACK_COL_MAJOR;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.unghost.bindings.generated.Native;

/** LAPACK's divide-and-conquer decompositions, with the workspaces that they need. */
final class Spectra {
    private static final byte WITH_VECTORS = 'V';
    private static final byte WITHOUT_VECTORS = 'N';
    private static final byte THIN = 'S';

    /** As a workspace's length, asks the routine to write the best length into it and do nothing else. */
    private static final int QUERY = -1;

    /** How gesdd reports a NaN: as a fault in the matrix, which is LAPACKE's fifth argument. */
    private static final int SVD_FOUND_NAN = -5;

    private Spectra() {}

    /** A scratch array, and its length as LAPACK wants to be told. */
    private record Work(MemorySegment data, int length) {
        static Work query(Arena arena) {
            return new Work(arena.allocate(JAVA_FLOAT, 2), QUERY);
        }

        static Work of(Arena arena, long length, int elementBytes) {
            requireCountable(length);
            return new Work(arena.allocate(Math.max(1, length) * elementBytes, ColumnMajor.ALIGNMENT), (int) length);
        }

        /** The answer to a query comes as a float, which may have been rounded down. */
        long requested() {
            return (long) Math.nextUp(data.get(JAVA_FLOAT, 0));
        }
    }

    static float[] eigen(ColumnMajor a, boolean vectors) {
        int order = a.rows();
        Require.output("a", a, order, order);
        if (vectors) {
            requireCountable(2L * order * order + 6L * order + 1);
        }
        byte job = vectors ? WITH_VECTORS : WITHOUT_VECTORS;
        OpenBlas blas = OpenBlas.enter();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment values = arena.allocate(JAVA_FLOAT, order);
            Work work = Work.query(arena);
            Work reals = Work.query(arena);
            Work integers = Work.query(arena);
            Lapack.succeeded("syevd", syevd(job, a, values, work, reals, integers));
            work = Work.of(arena, work.requested(), ColumnMajor.elementBytes(a));
            reals = Work.of(arena, reals.requested(), Float.BYTES);
            integers = Work.of(arena, integers.data().get(JAVA_INT, 0), Integer.BYTES);
            return spectrum(Lapack.succeeded("syevd", syevd(job, a, values, work, reals, integers)), values);
        } finally {
            blas.leave();
        }
    }

    private static int syevd(byte job, ColumnMajor a, MemorySegment values, Work work, Work reals, Work integers) {
        return switch (a) {
            case Matrix _ ->
                Native.LAPACKE_ssyevd_work(
                        LAPACK_COL_MAJOR(),
                        job,
                        Lapack.LOWER,
                        a.rows(),
                        a.data(),
                        a.stride(),
                        values,
                        work.data(),
                        work.length(),
                        integers.data(),
                        integers.length());
            case ComplexMatrix _ ->
                Native.LAPACKE_cheevd_work(
                        LAPACK_COL_MAJOR(),
                        job,
                        Lapack.LOWER,
                        a.rows(),
                        a.data(),
                        a.stride(),
                        values,
                        work.data(),
                        work.length(),
                        reals.data(),
                        reals.length(),
                        integers.data(),
                        integers.length());
        };
    }

    static <M extends ColumnMajor> float[] svd(M a, M u, M vt) {
        int shorter = Math.min(a.rows(), a.columns());
        long longer = Math.max(a.rows(), a.columns());
        Require.writable("a", a.data());
        Require.output("u", u, a.rows(), shorter);
        Require.output("vt", vt, shorter, a.columns());
        Require.disjoint("a and u", a, u);
        Require.disjoint("a and vt", a, vt);
        Require.disjoint("u and vt", u, vt);
        // From cgesdd's documentation, since no query gives it. It bounds the other workspaces as well.
        long realCount = shorter * Math.max(5L * shorter + 7, 2 * longer + 2L * shorter + 1);
        requireCountable(realCount);
        OpenBlas blas = OpenBlas.enter();
        try (Arena arena = Arena.ofConfined()) {
            var svd = new Svd(a, u, vt, arena.allocate(JAVA_FLOAT, shorter));
            Work reals = Work.of(arena, a instanceof ComplexMatrix ? realCount : 0, Float.BYTES);
            Work integers = Work.of(arena, 8L * shorter, Integer.BYTES);
            Work query = Work.query(arena);
            Lapack.succeeded("gesdd", svd.run(query, reals, integers));
            int info = svd.run(Work.of(arena, query.requested(), ColumnMajor.elementBytes(a)), reals, integers);
            return spectrum(info != SVD_FOUND_NAN && Lapack.succeeded("gesdd", info), svd.values());
        } finally {
            blas.leave();
        }
    }

    private record Svd(ColumnMajor a, ColumnMajor u, ColumnMajor vt, MemorySegment values) {
        int run(Work work, Work reals, Work integers) {
            return switch (a) {
                case Matrix _ ->
                    Native.LAPACKE_sgesdd_work(
                            LAPACK_COL_MAJOR(),
                            THIN,
                            a.rows(),
                            a.columns(),
                            a.data(),
                            a.stride(),
                            values,
                            u.data(),
                            u.stride(),
                            vt.data(),
                            vt.stride(),
                            work.data(),
                            work.length(),
                            integers.data());
                case ComplexMatrix _ ->
                    Native.LAPACKE_cgesdd_work(
                            LAPACK_COL_MAJOR(),
                            THIN,
                            a.rows(),
                            a.columns(),
                            a.data(),
                            a.stride(),
                            values,
                            u.data(),
                            u.stride(),
                            vt.data(),
                            vt.stride(),
                            work.data(),
                            work.length(),
                            reals.data(),
                            integers.data());
            };
        }
    }

    private static void requireCountable(long workspace) {
        if (workspace > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("the matrix is too large for LAPACK's 32-bit workspace");
        }
    }

    private static float[] spectrum(boolean converged, MemorySegment values) {
        float[] spectrum = values.toArray(JAVA_FLOAT);
        boolean valid = converged;
        for (float value : spectrum) {
            valid &= Float.isFinite(value);
        }
        if (!valid) {
            throw new ArithmeticException("the decomposition did not converge; the matrix may hold NaN or infinity");
        }
        return spectrum;
    }
}
