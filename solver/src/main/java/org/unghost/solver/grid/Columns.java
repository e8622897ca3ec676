package org.unghost.solver.grid;

import java.util.Arrays;

/** Some columns of an image, cut into batches of one for each lane. */
public final class Columns {
    private final int[] selected;
    private final int imageColumns;
    private final int width;

    public Columns(int[] selected, int imageColumns, int width) {
        this.selected = selected.clone();
        this.imageColumns = imageColumns;
        this.width = width;
    }

    public static Columns all(int imageColumns, int width) {
        int[] selected = new int[imageColumns];
        Arrays.setAll(selected, column -> column);
        return new Columns(selected, imageColumns, width);
    }

    /** Where a pixel lies, in fields of view from the centre. */
    public static double position(int index, int size) {
        int centre = size / 2;
        return (double) (index - centre) / size;
    }

    public int count() {
        return selected.length;
    }

    public int batches() {
        return Math.ceilDiv(selected.length, width);
    }

    public int countIn(int batch) {
        return Math.min(width, selected.length - batch * width);
    }

    public int column(int batch, int lane) {
        return selected[batch * width + lane];
    }

    /** Where the {@code index}-th selected column lies; an index past the end stands for the last. */
    public double position(int index) {
        return position(selected[Math.min(index, selected.length - 1)], imageColumns);
    }
}
