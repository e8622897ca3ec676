package org.unghost.solver.combine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;

/**
 * Where an image's object lies, and where its ghosts would fall on air: at the object's shifts by whole parts of the
 * field of view, and a few pixels clear of it, since an edge rings.
 */
public final class GhostRegions {
    /** The object is what is brighter than this share of its own typical brightness. */
    private static final float OBJECT = 0.25f;

    private static final int MARGIN = 3;

    /** A region with fewer pixels than this would measure chance. */
    private static final int LEAST_PIXELS = 16;

    private final int columns;

    /** Each row's pixels. */
    private final BitSet[] object;

    private final BitSet[] ghost;

    /** From the corrected magnitude and the number of aliases that a pixel has. */
    public GhostRegions(float[] magnitude, int columns, int aliases) {
        this.columns = columns;
        int rows = magnitude.length / columns;
        float threshold = OBJECT * Loops.meanAbove(magnitude, Loops.meanAbove(magnitude, 0));
        object = new BitSet[rows];
        Arrays.setAll(object, y -> Loops.above(magnitude, y * columns, columns, threshold));
        ghost = new BitSet[rows];
        Arrays.setAll(ghost, y -> ghostsIn(y, aliases));
    }

    private BitSet ghostsIn(int y, int aliases) {
        int rows = object.length;
        BitSet ghosts = new BitSet(columns);
        for (int alias = 1; alias < aliases; alias++) {
            ghosts.or(object[Math.floorMod(y - Math.round((float) alias * rows / aliases), rows)]);
        }
        // From the object's first pixel in a row to its last, since dark tissue inside it is not air.
        for (int near = Math.max(0, y - MARGIN); near <= Math.min(rows - 1, y + MARGIN); near++) {
            if (!object[near].isEmpty()) {
                ghosts.clear(Math.max(0, object[near].nextSetBit(0) - MARGIN), object[near].length() + MARGIN);
            }
        }
        return ghosts;
    }

    /** An image's mean where the ghosts fall, over its mean in the object. */
    public OptionalDouble level(float[] magnitude) {
        double level = mean(magnitude, ghost) / mean(magnitude, object);
        return Double.isFinite(level) ? OptionalDouble.of(level) : OptionalDouble.empty();
    }

    private double mean(float[] values, BitSet[] region) {
        double sum = 0;
        int count = 0;
        for (int y = 0; y < region.length; y++) {
            for (int from = region[y].nextSetBit(0); from >= 0; ) {
                int to = region[y].nextClearBit(from);
                sum += Loops.sum(values, y * columns + from, y * columns + to);
                count += to - from;
                from = region[y].nextSetBit(to);
            }
        }
        return count < LEAST_PIXELS ? Double.NaN : sum / count;
    }

    private static final class Loops {
        static BitSet above(float[] values, int first, int count, float threshold) {
            long[] words = new long[Math.ceilDiv(count, Long.SIZE)];
            for (int x = 0; x < count; x++) {
                words[x >> 6] |= (values[first + x] > threshold ? 1L : 0) << x;
            }
            return BitSet.valueOf(words);
        }

        static float meanAbove(float[] values, float threshold) {
            double sum = 0;
            int count = 0;
            for (float value : values) {
                if (value >= threshold) {
                    sum += value;
                    count++;
                }
            }
            return (float) (sum / Math.max(1, count));
        }

        static double sum(float[] values, int from, int to) {
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += values[i];
            }
            return sum;
        }
    }
}
