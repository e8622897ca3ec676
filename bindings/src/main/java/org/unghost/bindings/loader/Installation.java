package org.unghost.bindings.loader;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** A set of libraries that somebody else has installed, and that the host may be using too. */
record Installation(Map<LibraryKind, Path> files) {
    static final String LAPACKE_SYMBOL = "LAPACKE_ssyevd_work";

    /** Where a cluster's modules and the common distributions put libraries. */
    static List<Path> usualFolders() {
        List<Path> folders = new ArrayList<>(folders(System.getenv().getOrDefault("LD_LIBRARY_PATH", "")));
        folders.addAll(folders("/usr/local/lib64:/usr/local/lib:/usr/lib/x86_64-linux-gnu:/usr/lib/aarch64-linux-gnu"));
        folders.addAll(folders("/usr/lib64:/usr/lib"));
        return folders;
    }

    static List<Path> folders(String searchPath) {
        List<Path> folders = new ArrayList<>();
        for (String folder : searchPath.split(File.pathSeparator, -1)) {
            // An empty entry must not come to mean the working directory.
            if (!folder.isEmpty()) {
                folders.add(Path.of(folder).toAbsolutePath());
            }
        }
        return folders;
    }

    static Installation find(List<Path> folders) throws IOException {
        Map<LibraryKind, Path> files = new EnumMap<>(LibraryKind.class);
        // Red Hat's plain OpenBLAS is the serial build, which takes one call at a time.
        Path blas = require(folders, "openblas", "libopenblasp.so.0", "libopenblas.so.0");
        files.put(LibraryKind.OPENBLAS, blas);
        files.put(LibraryKind.FFTW, require(folders, "fftw3f", "libfftw3f.so.3"));
        addBeside(blas, LibraryKind.QUADMATH, files);
        addBeside(blas, LibraryKind.GFORTRAN, files);
        // Some distributions, Debian among them, build OpenBLAS without LAPACKE.
        if (!Libraries.onLinux() || !ElfNames.read(blas).mentions(LAPACKE_SYMBOL)) {
            first(folders, List.of("liblapacke.so.3", System.mapLibraryName("lapacke")))
                    .ifPresent(lapacke -> {
                        files.put(LibraryKind.LAPACKE, lapacke);
                        addBeside(lapacke, LibraryKind.TMGLIB, files);
                    });
        }
        return new Installation(files);
    }

    List<Path> paths() {
        return List.copyOf(files.values());
    }

    /** Loads renamed copies, which have a thread count, buffers and an FFT planner of their own. */
    SymbolLookup loadCopies(Path folder) throws IOException {
        var names = new PrivateNames(ThreadLocalRandom.current().nextInt(), files.keySet());
        try (var loader = new DynamicLoader()) {
            List<Path> copies = new ArrayList<>();
            for (Map.Entry<LibraryKind, Path> file : files.entrySet()) {
                Path copy = folder.resolve(file.getValue().getFileName());
                try (InputStream from = new FileInputStream(file.getValue().toFile());
                        OutputStream to = new FileOutputStream(copy.toFile())) {
                    from.transferTo(to);
                }
                names.writeInto(copy, file.getKey());
                loadDependencies(ElfNames.read(copy), file.getValue(), loader);
                loader.load(copy, file.getKey());
                copies.add(copy);
            }
            return Libraries.symbolsOf(copies);
        }
    }

    /**
     * What lies outside the set is shared with the host, so it must not inherit our way of binding. It is looked for
     * from where the original lies. One that is missing is named when the library itself is loaded.
     */
    private static void loadDependencies(ElfNames library, Path original, DynamicLoader loader) {
        List<Path> runPath = library.runPath(folderOf(original));
        for (String name : library.needed()) {
            if (!loader.isLoaded(name)) {
                loader.tryToLoad(
                        first(runPath, List.of(name)).map(Path::toString).orElse(name));
            }
        }
    }

    private static Path folderOf(Path file) {
        return requireNonNull(file.getParent());
    }

    private static void addBeside(Path library, LibraryKind kind, Map<LibraryKind, Path> files) {
        first(List.of(folderOf(library)), kind.sonames()).ifPresent(path -> files.put(kind, path));
    }

    private static Path require(List<Path> folders, String library, String... sonames) throws IOException {
        List<String> names = new ArrayList<>(List.of(sonames));
        names.add(System.mapLibraryName(library));
        return first(folders, names).orElseThrow(() -> new IOException(names.getLast() + " is not in " + folders));
    }

    private static Optional<Path> first(List<Path> folders, List<String> names) {
        return folders.stream()
                .flatMap(folder -> names.stream().map(folder::resolve))
                .filter(Files::isRegularFile)
                .findFirst();
    }
}
