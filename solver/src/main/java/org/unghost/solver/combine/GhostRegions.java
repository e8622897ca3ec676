package org.unghost.solver.combine;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.unghost.solver.work.Workspace;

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

    private final float[] object;
    private final float[] ghost;

    /** From the corrected magnitude and the number of aliases that a pixel has. */
    public GhostRegions(float[] magnitude, int columns, int aliases, Workspace workspace) {
        int pixels = magnitude.length;
        int rows = pixels / columns;
        object = workspace.floats(pixels);
        ghost = workspace.floats(pixels);
        float threshold = OBJECT * meanAbove(magnitude, meanAbove(magnitude, 0));
        for (int pixel = 0; pixel < pixels; pixel++) {
            object[pixel] = magnitude[pixel] > threshold ? 1 : 0;
        }
        for (int alias = 1; alias < aliases; alias++) {
            int shift = Math.round((float) alias * rows / aliases) % rows * columns;
            include(object, 0, ghost, shift, pixels - shift);
            include(object, pixels - shift, ghost, 0, shift);
        }
        float[] near = widened(outline(columns, workspace), columns, workspace);
        for (int pixel = 0; pixel < pixels; pixel++) {
            ghost[pixel] *= 1 - near[pixel];
        }
    }

    /** Each row from the object's first pixel to its last, since dark tissue inside it is not air. */
    private float[] outline(int columns, Workspace workspace) {
        float[] outline = workspace.floats(object.length);
        for (int start = 0; start < object.length; start += columns) {
            int first = start;
            int last = start + columns - 1;
            while (first <= last && object[first] == 0) {
                first++;
            }
            while (last > first && object[last] == 0) {
                last--;
            }
            if (first <= last) {
                Arrays.fill(outline, Math.max(start, first - MARGIN), Math.min(start + columns, last + MARGIN + 1), 1);
            }
        }
        return outline;
    }

    private static float[] widened(float[] mask, int columns, Workspace workspace) {
        float[] wide = workspace.floats(mask.length);
        for (int shift = 0; shift <= MARGIN * columns && shift < mask.length; shift += columns) {
            include(mask, 0, wide, shift, mask.length - shift);
            include(mask, shift, wide, 0, mask.length - shift);
        }
        return wide;
    }

    private static void include(float[] mask, int from, float[] union, int to, int length) {
        for (int i = 0; i < length; i++) {
            union[to + i] = Math.max(union[to + i], mask[from + i]);
        }
    }

    private static float meanAbove(float[] values, float threshold) {
        double sum = 0;
        int count = 0;
        for (float value : values) {
            sum += value >= threshold ? value : 0;
            count += value >= threshold ? 1 : 0;
        }
        return (float) (sum / Math.max(1, count));
    }

    /** An image's mean where the ghosts fall, over its mean in the object. */
    public OptionalDouble level(float[] magnitude) {
        double level = mean(magnitude, ghost) / mean(magnitude, object);
        return Double.isFinite(level) ? OptionalDouble.of(level) : OptionalDouble.empty();
    }

    private static double mean(float[] values, float[] mask) {
        double sum = 0;
        double count = 0;
        for (int i = 0; i < values.length; i++) {
            sum += values[i] * mask[i];
            count += mask[i];
        }
        return count < LEAST_PIXELS ? Double.NaN : sum / count;
    }
}
