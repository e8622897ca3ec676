package org.unghost.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.unghost.InvalidScanException;
import org.unghost.io.array.ArrayFile;

/** One array in NumPy's format. */
public final class NpyFile extends FlatArrayFile {

    NpyFile(BinaryFile file, NpyHeader header, String name) {
        super(
                file,
                header.bytes(),
                header.type().orElseThrow(),
                header.variable(name).orElseThrow());
    }

    /** Opens a file of complex, real or signed whole numbers. */
    public static ArrayFile open(Path path) {
        NpyHeader header;
        try (InputStream input = Files.newInputStream(path)) {
            header = NpyHeader.read(input, path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (header.type().isEmpty()) {
            throw new InvalidScanException(
                    path + " holds no complex, real or signed whole numbers; save k-space as complex64");
        }
        return BinaryFile.handTo(path, file -> new NpyFile(file, header, ""));
    }

    @Override
    public String format() {
        return "NumPy";
    }
}
