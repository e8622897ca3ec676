package org.unghost.pipeline.source;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.stream.IntStream;
import org.unghost.KSpace;
import org.unghost.Readout;
import org.unghost.io.Limits;

/** One slice's complex64 {@code [coil][line][sample]} while it is being put together. */
public record SampleGrid(MemorySegment data, int samples, int lines, int coils) {
    private static final long SAMPLE_BYTES = 2 * Float.BYTES;

    /** Masking with a product leaves zeros of either sign. */
    private static final long WITHOUT_SIGNS = 0x7fffffff_7fffffffL;

    /** Allocates a grid, once its sizes are within the limits. The allocator must give zeros, as an arena does. */
    public static SampleGrid allocate(SegmentAllocator memory, int samples, int lines, int coils) {
        long bytes =
                SAMPLE_BYTES * Limits.SAMPLES.check(samples) * Limits.MATRIX.check(lines) * Limits.COILS.check(coils);
        return new SampleGrid(memory.allocate(Limits.SLICE_BYTES.check(bytes), SAMPLE_BYTES), samples, lines, coils);
    }

    /** Stores a readout's {@code [coil][sample][real, imaginary]}. */
    public void put(int line, float[] readout) {
        for (int coil = 0; coil < coils; coil++) {
            MemorySegment.copy(readout, 2 * samples * coil, data, JAVA_FLOAT, offset(coil, line), 2 * samples);
        }
    }

    public void copyLine(int line, SampleGrid source) {
        for (int coil = 0; coil < coils; coil++) {
            MemorySegment.copy(source.data, offset(coil, line), data, offset(coil, line), samples * SAMPLE_BYTES);
        }
    }

    public void flip(int line) {
        for (int coil = 0; coil < coils; coil++) {
            long left = offset(coil, line);
            for (long right = left + (samples - 1) * SAMPLE_BYTES; left < right; right -= SAMPLE_BYTES) {
                long sample = data.get(JAVA_LONG_UNALIGNED, left);
                data.set(JAVA_LONG_UNALIGNED, left, data.get(JAVA_LONG_UNALIGNED, right));
                data.set(JAVA_LONG_UNALIGNED, right, sample);
                left += SAMPLE_BYTES;
            }
        }
    }

    /** The lines that are not all zero. */
    public int[] filledLines() {
        return IntStream.range(0, lines).filter(this::isFilled).toArray();
    }

    private boolean isFilled(int line) {
        long bits = 0;
        for (int coil = 0; coil < coils && (bits & WITHOUT_SIGNS) == 0; coil++) {
            long start = offset(coil, line) / SAMPLE_BYTES;
            for (int i = 0; i < samples; i++) {
                bits |= data.getAtIndex(JAVA_LONG_UNALIGNED, start + i);
            }
        }
        return (bits & WITHOUT_SIGNS) != 0;
    }

    public boolean isFinite() {
        return data.elements(JAVA_FLOAT).allMatch(value -> Float.isFinite(value.get(JAVA_FLOAT, 0)));
    }

    public KSpace view(Readout readout) {
        return KSpace.of(data, samples, lines, coils).withReadout(readout);
    }

    private long offset(int coil, int line) {
        return ((long) coil * lines + line) * samples * SAMPLE_BYTES;
    }
}
