package org.unghost.bindings.loader;

import java.util.Arrays;
import java.util.List;

/** The shared libraries that make a set, dependencies first. */
enum LibraryKind {
    QUADMATH("libquadmath.so.0"),
    GFORTRAN("libgfortran.so.5"),
    /** It also stands in for the generic BLAS and LAPACK, which a separate LAPACKE asks for. */
    OPENBLAS("libopenblas.so.0", "libopenblasp.so.0", "libblas.so.3", "libcblas.so.3", "liblapack.so.3"),
    /** LAPACK's test matrices, which Debian's LAPACKE links to. */
    TMGLIB("libtmglib.so.3"),
    LAPACKE("liblapacke.so.3"),
    FFTW("libfftw3f.so.3");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> sonames;

    LibraryKind(String... sonames) {
        this.sonames = List.of(sonames);
    }

    static LibraryKind of(String soname) {
        return Arrays.stream(values())
                .filter(kind -> kind.sonames.contains(soname))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(soname + " is no library of ours"));
    }

    List<String> sonames() {
        return sonames;
    }

    /**
     * Whether it must prefer its own symbols to the host's. The Fortran runtime must not: it frees what the C library
     * has allocated, so it needs the same allocator, which in many services is a preloaded one.
     */
    boolean bindsDeeply() {
        return this != QUADMATH && this != GFORTRAN;
    }
}
