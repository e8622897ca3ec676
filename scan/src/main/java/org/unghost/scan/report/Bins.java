package org.unghost.scan.report;

import java.util.Collections;
import java.util.List;

/**
 * Shares slices or frames out over a bounded number of places, neighbours together.
 *
 * @param numbers in rising order
 */
record Bins(List<Integer> numbers, int most) {
    int count() {
        return Math.min(numbers.size(), most);
    }

    int of(int number) {
        return (int) ((long) Collections.binarySearch(numbers, number) * count() / numbers.size());
    }

    int firstIn(int bin) {
        return numbers.get((int) Math.ceilDiv((long) bin * numbers.size(), count()));
    }

    boolean areShared() {
        return numbers.size() > most;
    }
}
