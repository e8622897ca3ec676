package org.unghost.io.raw;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Which receive channels a readout holds, in its order. A list is empty where the file does not tell them apart by it.
 *
 * @param count the number of channels
 * @param ids the number of each one's receiver
 * @param names the name of each one's coil element, which is for comparing and never for showing
 */
public record Receivers(int count, List<Integer> ids, List<String> names) {

    /** Drops a list that does not give each channel an entry of its own. */
    public Receivers {
        ids = distinctOrEmpty(ids, count);
        names = distinctOrEmpty(names, count);
    }

    /** Channels that are known by their order alone. */
    public static Receivers anonymous(int count) {
        return new Receivers(count, List.of(), List.of());
    }

    /**
     * Where each of these channels lies among another readout's, or nothing if that has others. Only names can pick
     * some channels out of more, since every coil uses the same receivers.
     */
    public Optional<int[]> placesIn(Receivers other) {
        if (equals(other)) {
            return inOrder();
        }
        if (!names.isEmpty() && !other.names.isEmpty()) {
            return places(names, other.names);
        }
        if (count != other.count) {
            return Optional.empty();
        }
        return ids.isEmpty() || other.ids.isEmpty() ? inOrder() : places(ids, other.ids);
    }

    @Override
    public String toString() {
        return count + " channels";
    }

    private Optional<int[]> inOrder() {
        return Optional.of(IntStream.range(0, count).toArray());
    }

    private static <T> Optional<int[]> places(List<T> wanted, List<T> present) {
        return present.containsAll(wanted)
                ? Optional.of(wanted.stream().mapToInt(present::indexOf).toArray())
                : Optional.empty();
    }

    private static <T> List<T> distinctOrEmpty(List<T> labels, int count) {
        return labels.size() == count && new HashSet<>(labels).size() == count ? List.copyOf(labels) : List.of();
    }
}
