package org.unghost.bindings;

import java.lang.foreign.SymbolLookup;
import java.nio.file.Path;
import java.util.List;
import org.unghost.bindings.generated.Native;
import org.unghost.bindings.loader.Libraries;

/**
 * The shared libraries in use. They load on first use: from this module's own copies, or from the directories that the
 * system property {@code unghost.libraries} lists.
 */
public final class NativeLibraries {
    private NativeLibraries() {}

    /**
     * What was loaded, in the libraries' own words.
     *
     * @param bundled whether these are this module's copies rather than the system's
     * @param paths the files, in the order of loading
     * @param blasVersion OpenBLAS's version and build options
     * @param blasKernel the processor family whose kernels OpenBLAS chose
     * @param blasThreads the threads that one BLAS call uses
     * @param fftVersion FFTW's version and instruction sets
     */
    public record Description(
            boolean bundled,
            List<Path> paths,
            String blasVersion,
            String blasKernel,
            int blasThreads,
            String fftVersion) {}

    /**
     * Loads the libraries if need be, and describes them.
     *
     * @throws NativeLibraryException if they cannot be loaded
     */
    public static Description describe() {
        Libraries libraries = Libraries.load();
        OpenBlas blas = OpenBlas.enter();
        try {
            return new Description(
                    libraries.bundled(),
                    libraries.paths(),
                    Native.openblas_get_config().getString(0),
                    Native.openblas_get_corename().getString(0),
                    Native.openblas_get_num_threads(),
                    fftVersion());
        } finally {
            blas.leave();
        }
    }

    /** Looked up directly, because the symbol is an array of unknown length, which jextract cannot bind. */
    private static String fftVersion() {
        return SymbolLookup.loaderLookup()
                .findOrThrow("fftwf_version")
                .reinterpret(Long.MAX_VALUE)
                .getString(0);
    }
}
