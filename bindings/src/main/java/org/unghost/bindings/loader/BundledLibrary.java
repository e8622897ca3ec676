package org.unghost.bindings.loader;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.zip.CRC32;

/**
 * One shared library among this module's resources. It uses streams, not channels, so that an interrupted thread can
 * still load the libraries.
 *
 * @param platform the resource folder
 * @param name the file name, which is also the soname that it came with
 * @param size in bytes
 * @param checksum CRC-32 of the unpacked copy with its private names, which is quick enough to verify on every start
 */
record BundledLibrary(String platform, String name, long size, long checksum) {
    /** Fixed, so that the checksums are. A set may then get another's Fortran runtime, which does no harm. */
    private static final PrivateNames NAMES = new PrivateNames(0, EnumSet.allOf(LibraryKind.class));

    /** Returns an intact copy in the directory, unpacking it if it is missing or damaged. */
    Path unpackInto(Path directory) throws IOException {
        Path target = directory.resolve(name);
        if (isIntact(target)) {
            return target;
        }
        // A rename replaces the file whole, and leaves a process that has the old one mapped undisturbed.
        Path partial = Files.createTempFile(directory, name, ".partial");
        try {
            try (InputStream source = Bundle.resource(platform + "/" + name);
                    OutputStream copy = new FileOutputStream(partial.toFile())) {
                source.transferTo(copy);
            }
            NAMES.writeInto(partial, LibraryKind.of(name));
            if (!isIntact(partial)) {
                throw new IOException("the bundled %s has %d bytes and the checksum %08x, unlike what %s.txt says"
                        .formatted(name, Files.size(partial), checksumOf(partial), platform));
            }
            Files.move(partial, target, ATOMIC_MOVE);
            return target;
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private boolean isIntact(Path file) throws IOException {
        return Files.isRegularFile(file, NOFOLLOW_LINKS)
                && Files.isReadable(file)
                && Files.size(file) == size
                && checksumOf(file) == checksum;
    }

    private static long checksumOf(Path file) throws IOException {
        var crc = new CRC32();
        byte[] buffer = new byte[1 << 16];
        try (InputStream content = new FileInputStream(file.toFile())) {
            for (int count = content.read(buffer); count >= 0; count = content.read(buffer)) {
                crc.update(buffer, 0, count);
            }
        }
        return crc.getValue();
    }
}
