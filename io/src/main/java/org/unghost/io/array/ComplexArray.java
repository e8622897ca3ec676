package org.unghost.io.array;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads parts of an array as complex64, whatever its precision and order. Any number of threads may read at once. */
public final class ComplexArray {
    /** The size of a complex64. */
    public static final int ELEMENT_BYTES = 2 * Float.BYTES;

    /** Scattered elements are picked from windows of this many. */
    private static final int WINDOW = 1 << 17;

    /** A format's way to its elements, in the order they are stored. */
    public interface Storage {
        /** Fills {@code target}, which holds exactly {@code count} complex64. */
        void read(long first, int count, MemorySegment target);
    }

    /** An axis of a part: how many elements it has, and how far apart they are stored. */
    public record Span(int count, long stride) {}

    private final Variable variable;
    private final long available;
    private final Storage storage;

    /** Joins a variable and its storage, which holds the first {@code available} of its elements. */
    public ComplexArray(Variable variable, long available, Storage storage) {
        this.variable = variable;
        this.available = available;
        this.storage = storage;
    }

    /** Its name and shape. */
    public Variable variable() {
        return variable;
    }

    /** How many elements the file holds, which is fewer than the shape says if it is truncated. */
    public long available() {
        return available;
    }

    /**
     * Reads a part.
     *
     * @param first the place of its first element in the storage
     * @param spans its axes, fastest first, in the order that they are to have in the target
     * @param target room for all its elements
     */
    public void read(long first, List<Span> spans, MemorySegment target) {
        List<Walk> walks = new ArrayList<>();
        long elements = 1;
        for (Span span : spans) {
            if (span.count() > 1) {
                walks.add(new Walk(span.count(), span.stride(), elements));
            }
            elements *= span.count();
        }
        if (walks.stream().allMatch(walk -> walk.from() == walk.to())) {
            storage.read(first, Math.toIntExact(elements), target.asSlice(0, elements * ELEMENT_BYTES));
            return;
        }
        walks.sort(Comparator.comparingLong(Walk::from).reversed());
        long end = first
                + 1
                + walks.stream()
                        .mapToLong(walk -> (walk.count() - 1) * walk.from())
                        .sum();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment window = arena.allocate(Math.min(WINDOW, end - first) * ELEMENT_BYTES, ELEMENT_BYTES);
            new Gather(walks, window, end, target).copy(0, first, 0);
        }
    }

    private record Walk(int count, long from, long to) {}

    /** Visits the elements in the order they are stored, so that each window is read once. */
    private final class Gather {
        private final List<Walk> walks;
        private final MemorySegment window;
        private final long end;
        private final MemorySegment target;
        private long windowStart;
        private long windowEnd;

        Gather(List<Walk> walks, MemorySegment window, long end, MemorySegment target) {
            this.walks = walks;
            this.window = window;
            this.end = end;
            this.target = target;
        }

        void copy(int depth, long from, long to) {
            Walk walk = walks.get(depth);
            for (int i = 0; i < walk.count(); i++) {
                if (depth + 1 < walks.size()) {
                    copy(depth + 1, from + i * walk.from(), to + i * walk.to());
                } else {
                    target.setAtIndex(JAVA_LONG_UNALIGNED, to + i * walk.to(), element(from + i * walk.from()));
                }
            }
        }

        private long element(long index) {
            if (index >= windowEnd) {
                windowStart = index;
                windowEnd = Math.min(end, index + WINDOW);
                int count = (int) (windowEnd - windowStart);
                storage.read(windowStart, count, window.asSlice(0, (long) count * ELEMENT_BYTES));
            }
            return window.getAtIndex(JAVA_LONG_UNALIGNED, index - windowStart);
        }
    }
}
