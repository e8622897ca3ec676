package org.unghost.bindings.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.unghost.bindings.NativeLibraryException;

/**
 * The libraries that this module carries for one platform.
 *
 * @param version a folder name that changes with their content
 * @param libraries dependencies first
 */
record Bundle(String version, List<BundledLibrary> libraries) {
    static String platform(String system, String architecture) {
        if (system.equals("Linux") && architecture.equals("amd64")) {
            return "linux-x86_64";
        }
        if (system.equals("Linux") && architecture.equals("aarch64")) {
            return "linux-arm64";
        }
        throw new NativeLibraryException(
                "no OpenBLAS and FFTW are bundled for " + system + " on " + architecture + "; " + Libraries.ADVICE);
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

    static InputStream resource(String name) throws FileNotFoundException {
        InputStream content = Bundle.class.getResourceAsStream(name);
        if (content == null) {
            throw new FileNotFoundException("the resource " + name + " is missing from unghost-bindings");
        }
        return content;
    }
}
