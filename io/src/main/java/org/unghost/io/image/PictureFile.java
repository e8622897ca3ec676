package org.unghost.io.image;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A header, and then equal pictures of little-endian floats that are written by their number. */
final class PictureFile implements AutoCloseable {
    /** How a pixel is stored. A magnitude or phase takes two floats where a format has only complex numbers. */
    record Pixels(int count, Part part, boolean twoFloats) {
        static Pixels of(ImageWriter.Content content) {
            return new Pixels(content.shape().pixels(), content.part(), content.part() == Part.COMPLEX);
        }
    }

    private final FileChannel file;
    private final long start;
    private final Pixels pixels;

    PictureFile(Path path, byte[] header, Pixels pixels) throws IOException {
        this.file = FileChannel.open(Files.write(path, header), StandardOpenOption.WRITE);
        this.start = header.length;
        this.pixels = pixels;
    }

    /** Stores one channel of a complex64 image. */
    void write(long number, MemorySegment image, int channel) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(pixels.count() * (pixels.twoFloats() ? 2 : 1) * Float.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        for (long at = 2L * channel * pixels.count(); bytes.hasRemaining(); at += 2) {
            double real = image.getAtIndex(JAVA_FLOAT_UNALIGNED, at);
            double imaginary = image.getAtIndex(JAVA_FLOAT_UNALIGNED, at + 1);
            bytes.putFloat((float)
                    switch (pixels.part()) {
                        case MAGNITUDE -> Math.sqrt(real * real + imaginary * imaginary);
                        case PHASE -> Math.atan2(imaginary, real);
                        case COMPLEX -> real;
                    });
            if (pixels.twoFloats()) {
                bytes.putFloat(pixels.part() == Part.COMPLEX ? (float) imaginary : 0);
            }
        }
        for (bytes.flip(); bytes.hasRemaining(); ) {
            file.write(bytes, start + number * bytes.limit() + bytes.position());
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
