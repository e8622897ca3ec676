package org.unghost.solver.kernel;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;

/**
 * A run of entries, each holding one float for every pixel of a batch: the pixel is the vector lane.
 *
 * <p>These are small, cache-resident tiles on the heap, where the JIT makes vector code twice as fast as on segments.
 */
public final class Lanes {
    /** Puts the first entry on a cache line wherever the JVM aligns objects to one, as the launcher asks it to. */
    private static final int HEADER_PADDING = 12;

    private final float[] data;
    private final int start;
    private final int count;
    private final int width;

    private Lanes(float[] data, int start, int count, int width) {
        Objects.checkFromIndexSize(start, count * width, data.length);
        this.data = data;
        this.start = start;
        this.count = count;
        this.width = width;
    }

    /** The length of the array that {@link #in} needs. */
    public static int arrayLength(int count, int width) {
        return Math.addExact(HEADER_PADDING, Math.multiplyExact(count, width));
    }

    public static Lanes in(float[] array, int count, int width) {
        return new Lanes(array, HEADER_PADDING, count, width);
    }

    public Lanes slice(int first, int length) {
        Objects.checkFromIndexSize(first, length, count);
        return new Lanes(data, at(first), length, width);
    }

    /** Equal slices, in order. */
    public Lanes[] split(int parts) {
        Lanes[] slices = new Lanes[parts];
        Arrays.setAll(slices, part -> slice(part * (count / parts), count / parts));
        return slices;
    }

    public float[] data() {
        return data;
    }

    /** Where an entry's first lane lies in {@link #data()}. */
    public int at(int entry) {
        return start + entry * width;
    }

    public int count() {
        return count;
    }

    public int width() {
        return width;
    }

    public int floats() {
        return count * width;
    }

    public float get(int entry, int lane) {
        return data[at(entry) + lane];
    }

    public void set(int entry, int lane, float value) {
        data[at(entry) + lane] = value;
    }

    public void fill(int first, int length, float value) {
        Arrays.fill(data, at(first), at(first + length), value);
    }

    public void copyTo(int first, int length, Lanes target, int targetFirst) {
        System.arraycopy(data, at(first), target.data, target.at(targetFirst), length * width);
    }

    public void copyTo(Lanes target) {
        copyTo(0, count, target, 0);
    }

    /** Takes all entries from an array. */
    public void read(float[] values) {
        System.arraycopy(values, 0, data, start, floats());
    }

    public void negate() {
        for (int i = start, end = at(count); i < end; i++) {
            data[i] = -data[i];
        }
    }

    /** Writes all entries to a segment, from its float {@code index} on. */
    public void save(MemorySegment store, long index) {
        MemorySegment.copy(data, start, store, JAVA_FLOAT, index * Float.BYTES, floats());
    }

    public void load(MemorySegment store, long index) {
        MemorySegment.copy(store, JAVA_FLOAT, index * Float.BYTES, data, start, floats());
    }

    /** The inner product over all entries and lanes. */
    public double dot(Lanes other) {
        double sum = 0;
        for (int i = 0, length = floats(); i < length; i++) {
            sum += (double) data[start + i] * other.data[other.start + i];
        }
        return sum;
    }

    /** The sum over all entries and lanes. */
    public double sum() {
        double sum = 0;
        for (int i = start, end = at(count); i < end; i++) {
            sum += data[i];
        }
        return sum;
    }
}
