package org.unghost.bindings.loader;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.unghost.bindings.NativeLibraryException;

/** Finds installed libraries in a list of directories. */
final class SystemLibraries {
    private SystemLibraries() {}

    static List<Path> find(String searchPath) {
        List<Path> found = new ArrayList<>();
        found.add(require(searchPath, "openblas", 0));
        // Some distributions, Debian among them, build OpenBLAS without LAPACKE.
        find(searchPath, "lapacke", 3).ifPresent(found::add);
        found.add(require(searchPath, "fftw3f", 3));
        return found;
    }

    private static Path require(String searchPath, String name, int abiVersion) {
        return find(searchPath, name, abiVersion)
                .orElseThrow(() -> new NativeLibraryException(System.mapLibraryName(name) + " is not in " + searchPath
                        + "; install it, or unset " + Libraries.PROPERTY + " to use the bundled libraries"));
    }

    private static Optional<Path> find(String searchPath, String name, int abiVersion) {
        String plain = System.mapLibraryName(name);
        for (String directory : searchPath.split(File.pathSeparator, -1)) {
            for (String file : List.of(plain + "." + abiVersion, plain)) {
                Path path = Path.of(directory, file);
                // An empty entry must not come to mean the working directory.
                if (!directory.isEmpty() && Files.isRegularFile(path)) {
                    return Optional.of(path.toAbsolutePath());
                }
            }
        }
        return Optional.empty();
    }
}
