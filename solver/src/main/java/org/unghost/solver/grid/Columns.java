package org.unghost.solver.grid;

/** The columns of an image, cut into batches of one for each of {@code width} lanes. */
public record Columns(int count, int width) {
    /** Where a pixel lies, in fields of view from the centre. */
    public static double position(int index, int size) {
        int centre = size / 2;
        return (double) (index - centre) / size;
    }

    public int batches() {
        return Math.ceilDiv(count, width);
    }

    public int countIn(int batch) {
        return Math.min(width, count - batch * width);
    }

    public int column(int batch, int lane) {
        return batch * width + lane;
    }

    /** Where a column lies; one past the end stands for the last. */
    public double position(int column) {
        return position(Math.min(column, count - 1), count);
    }
}
