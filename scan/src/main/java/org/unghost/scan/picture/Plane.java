package org.unghost.scan.picture;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** An immutable grid of real values, such as an image's magnitude. */
public final class Plane {
    private static final double BRIGHT_QUANTILE = 0.995;

    private final int columns;
    private final float[] values;

    /** From the value of each pixel, which are numbered row by row. */
    public Plane(int columns, int rows, IntToDoubleFunction valueOfPixel) {
        this.columns = columns;
        values = new float[columns * rows];
        for (int pixel = 0; pixel < values.length; pixel++) {
            values[pixel] = (float) valueOfPixel.applyAsDouble(pixel);
        }
    }

    /** Copies {@code [row][column]} floats. */
    public static Plane ofReal(MemorySegment floats, int columns, int rows) {
        return new Plane(columns, rows, pixel -> floats.getAtIndex(JAVA_FLOAT_UNALIGNED, pixel));
    }

    /** The magnitude of complex64 {@code [row][column]}. */
    public static Plane ofMagnitude(MemorySegment complex, int columns, int rows) {
        return new Plane(
                columns,
                rows,
                pixel -> Math.hypot(
                        complex.getAtIndex(JAVA_FLOAT_UNALIGNED, 2L * pixel),
                        complex.getAtIndex(JAVA_FLOAT_UNALIGNED, 2L * pixel + 1)));
    }

    public int columns() {
        return columns;
    }

    public int rows() {
        return values.length / columns;
    }

    public float at(int column, int row) {
        return values[row * columns + column];
    }

    /** A value for white that a few hot pixels do not decide. */
    public double bright() {
        float[] sorted = values.clone();
        Arrays.sort(sorted);
        float quantile = sorted[(int) (BRIGHT_QUANTILE * (sorted.length - 1))];
        return quantile > 0 ? quantile : sorted[sorted.length - 1];
    }

    /** Every n-th pixel, for the least n that leaves no side longer than given. Averaging would spoil a phase. */
    public Plane thinnedTo(int longestSide) {
        int step = Math.ceilDiv(Math.max(columns, rows()), longestSide);
        int width = Math.ceilDiv(columns, step);
        return new Plane(width, Math.ceilDiv(rows(), step), pixel -> at(pixel % width * step, pixel / width * step));
    }
}
