package org.unghost.solver.runtime;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Heap arrays that are used over and over, by length. A full pool turns newcomers away, and those die young. If it made
 * room for them instead, its old arrays would pile up where the collector seldom looks. Thread-safe.
 */
final class ScratchArrays {
    /** Once it has turned away this many times its size, lengths that nobody asked for meanwhile give way. */
    static final int PATIENCE = 64;

    private final long mostFloats;
    private final Map<Integer, ArrayDeque<float[]>> idle = new HashMap<>();
    private final Set<Integer> asked = new HashSet<>();
    private long ownedFloats;
    private long refusedFloats;

    ScratchArrays(long mostFloats) {
        this.mostFloats = mostFloats;
    }

    /** An array with any contents, to be given back; or none if the pool is full. */
    synchronized float @Nullable [] take(int length) {
        ArrayDeque<float[]> alike = idle.get(key(length));
        if (refusedFloats > 0) {
            asked.add(key(length));
        }
        if (alike != null && !alike.isEmpty()) {
            return alike.removeLast();
        }
        if (ownedFloats + length <= mostFloats) {
            ownedFloats += length;
            return new float[length];
        }
        refusedFloats += length;
        if (refusedFloats > PATIENCE * mostFloats) {
            dropUnasked();
        }
        return null;
    }

    synchronized void giveBack(float[] array) {
        idle.computeIfAbsent(key(array.length), _ -> new ArrayDeque<>()).addLast(array);
    }

    /** The lengths of tiles agree in their lowest bits, and so would collide in a hash table. */
    private static int key(int length) {
        return Integer.rotateRight(length, 4);
    }

    private void dropUnasked() {
        idle.forEach((key, alike) -> alike.forEach(array -> ownedFloats -= asked.contains(key) ? 0 : array.length));
        idle.keySet().retainAll(asked);
        asked.clear();
        refusedFloats = 0;
    }

    synchronized void clear() {
        asked.clear();
        dropUnasked();
    }
}
