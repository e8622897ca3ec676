package org.unghost.io.raw;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.function.Supplier;
import org.unghost.io.Limits;

/**
 * A readout's data, which may still be in its file.
 *
 * @param count samples of each coil
 * @param coils receive channels
 * @param centre the sample at the echo, or 0 where the scanner does not say
 * @param discardFirst leading samples that the scanner marks as unusable
 * @param discardLast trailing samples that it marks so
 * @param source gives little-endian complex64 {@code [coil][sample]}, from position 0
 */
public record Samples(
        int count, int coils, int centre, int discardFirst, int discardLast, Supplier<ByteBuffer> source) {
    /** The size of the data. */
    public long bytes() {
        return 2L * Float.BYTES * count * coils;
    }

    /** Reads {@code [coil][sample][real, imaginary]} in the order of time, with zeros for the discarded samples. */
    public float[] read() {
        float[] values = new float[2 * Limits.SAMPLES.check(count) * Limits.COILS.check(coils)];
        FloatBuffer floats = source.get().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
        int kept = count - discardFirst - discardLast;
        for (int coil = 0; coil < coils && kept > 0; coil++) {
            int start = 2 * (coil * count + discardFirst);
            floats.get(start, values, start, 2 * kept);
        }
        return values;
    }
}
