package org.unghost.io;

import java.nio.file.Path;
import java.util.OptionalInt;

/**
 * An open input file: a {@link org.unghost.io.raw.RawScan} or an {@link org.unghost.io.array.ArrayFile}. Readers throw
 * {@link org.unghost.InvalidScanException} for what is wrong with its content, and {@link java.io.UncheckedIOException}
 * for what the operating system reports.
 */
public interface ScanFile extends AutoCloseable {
    /** Opens a file whose format is told by its content; of several measurements, the last. */
    static ScanFile open(Path path) {
        return open(path, OptionalInt.empty());
    }

    /** Opens one measurement, counted from 0, of a twix or ISMRMRD file that holds several. */
    static ScanFile open(Path path, OptionalInt measurement) {
        return FormatDetection.open(path, measurement);
    }

    /** The format's name, for people. */
    String format();

    @Override
    void close();
}
