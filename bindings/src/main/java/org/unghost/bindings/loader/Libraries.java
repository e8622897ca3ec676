package org.unghost.bindings.loader;

import java.io.IOException;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unghost.bindings.NativeLibraryException;

/**
 * The libraries loaded for this module's class loader, which is where the generated bindings look for symbols.
 *
 * @param bundled whether these are this module's copies rather than the system's
 * @param paths the files, in the order of loading
 */
public record Libraries(boolean bundled, List<Path> paths) {
    static final String PROPERTY = "unghost.libraries";
    static final String ADVICE = "set -D" + PROPERTY + " to the directories that hold OpenBLAS, LAPACKE and FFTW";

    private static @Nullable Libraries loaded;

    /** Loads the libraries, once. After a failure the next call tries again. */
    public static synchronized Libraries load() {
        if (loaded == null) {
            String searchPath = System.getProperty(PROPERTY, "");
            loaded = searchPath.isEmpty() ? loadBundled() : loadInstalled(searchPath);
        }
        return loaded;
    }

    private static Libraries loadInstalled(String searchPath) {
        Libraries libraries;
        try {
            libraries = new Libraries(false, link(SystemLibraries.find(searchPath)));
        } catch (UnsatisfiedLinkError e) {
            throw new NativeLibraryException("cannot load the libraries in " + searchPath + ": " + e.getMessage(), e);
        }
        if (SymbolLookup.loaderLookup().find("LAPACKE_ssyevd_work").isEmpty()) {
            throw new NativeLibraryException("the OpenBLAS in " + searchPath
                    + " has no LAPACKE; install liblapacke, and add its directory to " + PROPERTY);
        }
        return libraries;
    }

    private static Libraries loadBundled() {
        String platform = Bundle.platform(System.getProperty("os.name"), System.getProperty("os.arch"));
        List<String> failures = new ArrayList<>();
        try {
            Bundle bundle = Bundle.read(platform);
            for (Path cache : Caches.candidates()) {
                try {
                    return new Libraries(true, link(bundle.unpackInto(cache)));
                } catch (IOException | UnsatisfiedLinkError e) {
                    failures.add(e.toString());
                }
            }
            return loadThrowaway(bundle);
        } catch (IOException | UnsatisfiedLinkError e) {
            failures.add(e.toString());
            throw new NativeLibraryException(
                    "cannot load OpenBLAS and FFTW (" + String.join("; ", failures)
                            + "); set XDG_CACHE_HOME to a writable directory that allows execution, or " + ADVICE,
                    e);
        }
    }

    /** For when the caches are unusable, or taken: the JVM gives a library file to one class loader only. */
    private static Libraries loadThrowaway(Bundle bundle) throws IOException {
        Path directory = Files.createTempDirectory("unghost-").toAbsolutePath();
        List<Path> paths = new ArrayList<>();
        try {
            for (BundledLibrary library : bundle.libraries()) {
                paths.add(library.unpackInto(directory));
            }
            return new Libraries(true, link(paths));
        } finally {
            for (Path path : paths) {
                Files.delete(path);
            }
            Files.delete(directory);
        }
    }

    private static List<Path> link(List<Path> paths) {
        for (Path path : paths) {
            System.load(path.toString());
        }
        return List.copyOf(paths);
    }
}
