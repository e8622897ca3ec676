package org.unghost.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Encodes PNG without ImageIO, which would bring the desktop module and its start-up time along. */
public final class Png {
    private static final byte BITS = 8;
    private static final byte GREY = 0;
    private static final byte RGB = 2;
    private static final int NO_FILTER = 0;

    private Png() {}

    /** Encodes one byte a pixel, row by row from the top. */
    public static byte[] grey(int width, int height, byte[] pixels) {
        return encode(width, height, GREY, pixels);
    }

    /** Encodes red, green and blue bytes for each pixel, row by row from the top. */
    public static byte[] colour(int width, int height, byte[] pixels) {
        return encode(width, height, RGB, pixels);
    }

    private static byte[] encode(int width, int height, byte colourType, byte[] pixels) {
        int rowBytes = width * (colourType == RGB ? 3 : 1);
        if (width < 1 || height < 1 || pixels.length != (long) rowBytes * height) {
            throw new IllegalArgumentException(pixels.length + " bytes are no picture of " + width + " x " + height);
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream rows = new DeflaterOutputStream(packed)) {
            for (int row = 0; row < height; row++) {
                rows.write(NO_FILTER);
                rows.write(pixels, row * rowBytes, rowBytes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes("\u0089PNG\r\n\u001a\n".getBytes(ISO_8859_1));
        ByteBuffer header =
                ByteBuffer.allocate(13).putInt(width).putInt(height).put(BITS).put(colourType);
        file.writeBytes(chunk("IHDR", header.array()));
        file.writeBytes(chunk("IDAT", packed.toByteArray()));
        file.writeBytes(chunk("IEND", new byte[0]));
        return file.toByteArray();
    }

    private static byte[] chunk(String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 3 * Integer.BYTES);
        chunk.putInt(data.length).put(type.getBytes(ISO_8859_1)).put(data);
        CRC32 checksum = new CRC32();
        checksum.update(chunk.array(), Integer.BYTES, Integer.BYTES + data.length);
        return chunk.putInt((int) checksum.getValue()).array();
    }
}
