package org.unghost.scan.source;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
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
        return new SampleGrid(memory.allocate(bytes(samples, lines, coils), SAMPLE_BYTES), samples, lines, coils);
    }

    /** The same for a caller that writes every sample. */
    public static SampleGrid unwritten(SegmentAllocator memory, int samples, int lines, int coils) {
        return memory instanceof FrameMemory reused
                ? new SampleGrid(reused.unwritten(bytes(samples, lines, coils)), samples, lines, coils)
                : allocate(memory, samples, lines, coils);
    }

    /** The size of a grid; one beyond the limits is refused. */
    public static int bytes(int samples, int lines, int coils) {
        return Limits.SLICE_BYTES.check(
                SAMPLE_BYTES * Limits.SAMPLES.check(samples) * Limits.MATRIX.check(lines) * Limits.COILS.check(coils));
    }

    public static SampleGrid of(KSpace kSpace) {
        return new SampleGrid(kSpace.data(), kSpace.samples(), kSpace.lines(), kSpace.coils());
    }

    /** A new grid of some rows, with each of the given lines in another of them. */
    public SampleGrid moved(int[] from, IntUnaryOperator to, int rows, SegmentAllocator memory) {
        SampleGrid moved = allocate(memory, samples, rows, coils);
        for (int line : from) {
            for (int coil = 0; coil < coils; coil++) {
                MemorySegment.copy(
                        data,
                        offset(coil, line),
                        moved.data,
                        moved.offset(coil, to.applyAsInt(line)),
                        samples * SAMPLE_BYTES);
            }
        }
        return moved;
    }

    /** The sum of a line's squared magnitudes. */
    public double energy(int line) {
        float[] values = new float[2 * samples];
        double sum = 0;
        for (int coil = 0; coil < coils; coil++) {
            MemorySegment.copy(data, JAVA_FLOAT, offset(coil, line), values, 0, values.length);
            sum += sumOfSquares(values);
        }
        return sum;
    }

    private static double sumOfSquares(float[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value * value;
        }
        return sum;
    }

    /**
     * Whether the samples vary from one to the next as noise does. A receiver's filter leaves neighbours a correlation of
     * at most 0.64, with twofold oversampling; a smooth signal leaves more.
     */
    public boolean looksLikeNoise() {
        float[] values = new float[2 * samples];
        double correlation = 0;
        double energy = 0;
        for (int coil = 0; coil < coils; coil++) {
            double real = 0;
            double imaginary = 0;
            for (int line = 0; line < lines; line++) {
                MemorySegment.copy(data, JAVA_FLOAT, offset(coil, line), values, 0, values.length);
                for (int i = 0; i + 2 < values.length; i += 2) {
                    real += (double) values[i] * values[i + 2] + (double) values[i + 1] * values[i + 3];
                    imaginary += (double) values[i] * values[i + 3] - (double) values[i + 1] * values[i + 2];
                    energy += (double) values[i] * values[i] + (double) values[i + 1] * values[i + 1];
                }
            }
            correlation += Math.hypot(real, imaginary);
        }
        double chance = 2 / Math.sqrt((double) samples * lines);
        return !(correlation > (2 / Math.PI + chance) * energy);
    }

    /** Takes the real parts of another grid as its imaginary parts. */
    public void setImaginary(SampleGrid source) {
        for (long i = 0; i < data.byteSize() / Float.BYTES; i += 2) {
            data.setAtIndex(JAVA_FLOAT, i + 1, source.data.getAtIndex(JAVA_FLOAT, i));
        }
    }

    /** Stores a readout's {@code [coil][sample][real, imaginary]}. */
    public void put(int line, float[] readout) {
        for (int coil = 0; coil < coils; coil++) {
            MemorySegment.copy(readout, 2 * samples * coil, data, JAVA_FLOAT, offset(coil, line), 2 * samples);
        }
    }

    /** A copy of a line, as {@link #put} takes it. */
    public float[] line(int line) {
        float[] readout = new float[2 * samples * coils];
        for (int coil = 0; coil < coils; coil++) {
            MemorySegment.copy(data, JAVA_FLOAT, offset(coil, line), readout, 2 * samples * coil, 2 * samples);
        }
        return readout;
    }

    /** Adds a phase to a line. */
    public void rotate(int line, double radians) {
        float cos = (float) Math.cos(radians);
        float sin = (float) Math.sin(radians);
        float[] values = line(line);
        for (int i = 0; i < values.length; i += 2) {
            float real = values[i];
            values[i] = real * cos - values[i + 1] * sin;
            values[i + 1] = real * sin + values[i + 1] * cos;
        }
        put(line, values);
    }

    public void copyLine(int line, SampleGrid source) {
        copyLine(line, source, line);
    }

    public void copyLine(int line, SampleGrid source, int from) {
        for (int coil = 0; coil < coils; coil++) {
            MemorySegment.copy(
                    source.data, source.offset(coil, from), data, offset(coil, line), samples * SAMPLE_BYTES);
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
        BitSet filled = new BitSet(lines);
        long bytes = samples * SAMPLE_BYTES;
        MemorySegment zeros = MemorySegment.ofArray(new long[samples]);
        // Coil by coil, as they lie in memory.
        for (int coil = 0; coil < coils; coil++) {
            for (int line = filled.nextClearBit(0); line < lines; line = filled.nextClearBit(line + 1)) {
                long start = offset(coil, line);
                if (MemorySegment.mismatch(data, start, start + bytes, zeros, 0, bytes) >= 0 && holdsSignal(start)) {
                    filled.set(line);
                }
            }
        }
        return filled.stream().toArray();
    }

    private boolean holdsSignal(long start) {
        for (int sample = 0; sample < samples; sample++) {
            if ((data.get(JAVA_LONG_UNALIGNED, start + sample * SAMPLE_BYTES) & WITHOUT_SIGNS) != 0) {
                return true;
            }
        }
        return false;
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
