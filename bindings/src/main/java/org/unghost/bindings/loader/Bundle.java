package org.unghost.bindings.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * The libraries that this module carries for one platform.
 *
 * @param version a folder name that changes with their content
 * @param libraries dependencies first
 */
record Bundle(String version, List<BundledLibrary> libraries) {
    private static final int[] OLDEST_GLIBC = {2, 34};

    /** A string literal is one object for all class loaders. */
    private static final Object LOCK_OF_THE_JVM = "org.unghost.bindings.loader.Bundle.load";

    static String platform(String system, String architecture) throws IOException {
        if (system.equals("Linux") && architecture.equals("amd64")) {
            return "linux-x86_64";
        }
        if (system.equals("Linux") && architecture.equals("aarch64")) {
            return "linux-arm64";
        }
        throw new IOException("none are bundled for " + system + " on " + architecture);
    }

    static void requireGlibc(Optional<String> version) throws IOException {
        int[] numbers = Arrays.stream(version.orElse("0").split("[^0-9]+", -1))
                .limit(OLDEST_GLIBC.length)
                .mapToInt(Integer::parseInt)
                .toArray();
        if (Arrays.compare(numbers, OLDEST_GLIBC) < 0) {
            throw new IOException("the bundled ones need glibc %d.%d, and this system has %s"
                    .formatted(OLDEST_GLIBC[0], OLDEST_GLIBC[1], version.orElse("another C library")));
        }
    }

    static Bundle read(String platform) throws IOException {
        byte[] manifest;
        try (InputStream content = resource(platform + ".txt")) {
            manifest = content.readAllBytes();
        }
        List<BundledLibrary> libraries = new ArrayList<>();
        for (String line : new String(manifest, UTF_8).split("\n", -1)) {
            if (!line.isBlank() && !line.startsWith("#")) {
                String[] fields = line.strip().split(" ", -1);
                libraries.add(new BundledLibrary(
                        platform, fields[0], Long.parseLong(fields[1]), Long.parseLong(fields[2], 16)));
            }
        }
        var crc = new CRC32();
        crc.update(manifest);
        return new Bundle(platform + "-" + Long.toHexString(crc.getValue()), List.copyOf(libraries));
    }

    /** Returns intact copies of the libraries below a private directory, which is made if need be. */
    List<Path> unpackInto(Path cache) throws IOException {
        Path directory = Caches.privateDirectory(Caches.privateDirectory(cache).resolve(version));
        List<Path> paths = new ArrayList<>();
        for (BundledLibrary library : libraries) {
            paths.add(library.unpackInto(directory));
        }
        return paths;
    }

    /** Loads what was unpacked, unless another class loader has: the locks that guard these libraries are its own. */
    Libraries load(List<Path> paths) throws IOException {
        synchronized (LOCK_OF_THE_JVM) {
            try (var loader = new DynamicLoader()) {
                if (loader.isLoaded(paths.getLast().toString())) {
                    throw new IOException("another class loader uses " + paths.getLast());
                }
                for (int i = 0; i < paths.size(); i++) {
                    loader.load(paths.get(i), LibraryKind.of(libraries.get(i).name()));
                }
                return new Libraries(Optional.empty(), true, List.copyOf(paths), Libraries.symbolsOf(paths));
            }
        }
    }

    static InputStream resource(String name) throws FileNotFoundException {
        InputStream content = Bundle.class.getResourceAsStream(name);
        if (content == null) {
            throw new FileNotFoundException("the resource " + name + " is missing from unghost-bindings");
        }
        return content;
    }
}
