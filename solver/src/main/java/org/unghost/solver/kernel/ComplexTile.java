package org.unghost.solver.kernel;

import java.util.Objects;

/**
 * A view of {@link Lanes} as one small complex matrix for each lane. Views cost nothing to use but are objects, so
 * loops make theirs beforehand.
 */
public final class ComplexTile {
    final float[] data;
    final int start;
    final int rows;
    final int columns;
    final int rowStep;
    final int columnStep;

    /** From a real part to its imaginary part. */
    final int partStep;

    /** -1 for a conjugated view. */
    final float sign;

    /** Where the entries lie in an array, in floats. */
    private record Layout(int start, int rowStep, int columnStep, int partStep) {}

    private ComplexTile(float[] data, int rows, int columns, Layout layout, float sign) {
        this.data = data;
        this.rows = rows;
        this.columns = columns;
        this.sign = sign;
        start = layout.start;
        rowStep = layout.rowStep;
        columnStep = layout.columnStep;
        partStep = layout.partStep;
    }

    /** Entries as {@code [row][column][real, imaginary]}. */
    public static ComplexTile of(Lanes lanes, int rows, int columns) {
        int width = lanes.width();
        Layout layout = new Layout(first(lanes, rows, columns), 2 * columns * width, 2 * width, width);
        return new ComplexTile(lanes.data(), rows, columns, layout, 1);
    }

    /** Entries as {@code [row][real, imaginary][column]}. */
    public static ComplexTile ofSplitRows(Lanes lanes, int rows, int columns) {
        int width = lanes.width();
        Layout layout = new Layout(first(lanes, rows, columns), 2 * columns * width, width, columns * width);
        return new ComplexTile(lanes.data(), rows, columns, layout, 1);
    }

    /** Entries as {@code [real, imaginary][row][column]}. */
    public static ComplexTile ofSplitParts(Lanes lanes, int rows, int columns) {
        int width = lanes.width();
        Layout layout = new Layout(first(lanes, rows, columns), columns * width, width, rows * columns * width);
        return new ComplexTile(lanes.data(), rows, columns, layout, 1);
    }

    private static int first(Lanes lanes, int rows, int columns) {
        Objects.checkFromIndexSize(0, 2 * rows * columns, lanes.count());
        return lanes.at(0);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public ComplexTile block(int row, int column, int height, int width) {
        Objects.checkFromIndexSize(row, height, rows);
        Objects.checkFromIndexSize(column, width, columns);
        return view(at(row, column), height, width, rowStep, columnStep);
    }

    public ComplexTile row(int row) {
        return block(row, 0, 1, columns);
    }

    /** {@code count} of the columns, from {@code first} on. */
    public ComplexTile columns(int first, int count) {
        return block(0, first, rows, count);
    }

    /** The rows {@code first}, {@code first + step} and so on. */
    public ComplexTile everyNthRow(int first, int step) {
        Objects.checkIndex(first, rows);
        return view(at(first, 0), Math.ceilDiv(rows - first, step), columns, step * rowStep, columnStep);
    }

    /** The diagonal, as a column. */
    public ComplexTile diagonal() {
        return view(start, Math.min(rows, columns), 1, rowStep + columnStep, columnStep);
    }

    /** A single row or column, over and over. As an output that keeps its values, it sums. */
    public ComplexTile repeated(int height, int width) {
        if ((rows != height && rows != 1) || (columns != width && columns != 1)) {
            throw new IllegalArgumentException(this + " cannot be repeated to " + height + " x " + width);
        }
        return view(start, height, width, rows == 1 ? 0 : rowStep, columns == 1 ? 0 : columnStep);
    }

    public ComplexTile transposed() {
        return view(start, columns, rows, columnStep, rowStep);
    }

    /** To be read only. */
    public ComplexTile conjugate() {
        return new ComplexTile(data, rows, columns, new Layout(start, rowStep, columnStep, partStep), -sign);
    }

    /** With real and imaginary parts exchanged. */
    public ComplexTile swapped() {
        return new ComplexTile(data, rows, columns, new Layout(start + partStep, rowStep, columnStep, -partStep), sign);
    }

    private ComplexTile view(int first, int height, int width, int down, int across) {
        return new ComplexTile(data, height, width, new Layout(first, down, across, partStep), sign);
    }

    int at(int row, int column) {
        return start + row * rowStep + column * columnStep;
    }

    public float real(int row, int column, int lane) {
        return data[at(row, column) + lane];
    }

    public float imaginary(int row, int column, int lane) {
        return sign * data[at(row, column) + partStep + lane];
    }

    public void set(int row, int column, int lane, float real, float imaginary) {
        data[at(row, column) + lane] = real;
        data[at(row, column) + partStep + lane] = imaginary;
    }

    /** Checks that this is an operand of the given size. */
    void require(int height, int width) {
        if (rows != height || columns != width) {
            throw new IllegalArgumentException(this + " is not " + height + " x " + width);
        }
    }

    @Override
    public String toString() {
        return "a tile of " + rows + " x " + columns;
    }
}
