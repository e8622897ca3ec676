package org.unghost.solver.kernel;

/** Textbook loops: the fallback without the Vector API, and the twin that tests hold the vector kernels to. */
record PlainRowKernels(int width) implements RowKernels {

    @Override
    public void multiply(float[] row, float[] factors) {
        multiplyFrom(0, row, factors);
    }

    static void multiplyFrom(int first, float[] row, float[] factors) {
        for (int i = first; i < row.length; i += 2) {
            float real = row[i];
            row[i] = real * factors[i] - row[i + 1] * factors[i + 1];
            row[i + 1] = real * factors[i + 1] + row[i + 1] * factors[i];
        }
    }

    @Override
    public void multiply(float[] row, float real, float imaginary) {
        multiplyFrom(0, row, real, imaginary);
    }

    static void multiplyFrom(int first, float[] row, float cos, float sin) {
        for (int i = first; i < row.length; i += 2) {
            float real = row[i];
            row[i] = real * cos - row[i + 1] * sin;
            row[i + 1] = real * sin + row[i + 1] * cos;
        }
    }

    @Override
    public void addSquares(float[] values, float[] sums) {
        addSquaresFrom(0, values, sums);
    }

    static void addSquaresFrom(int first, float[] values, float[] sums) {
        for (int i = first; i < values.length; i++) {
            sums[i] += values[i] * values[i];
        }
    }

    @Override
    public float largest(float[] values) {
        return largestFrom(0, values);
    }

    static float largestFrom(int first, float[] values) {
        float largest = 0;
        for (int i = first; i < values.length; i++) {
            largest = Math.max(largest, Math.abs(values[i]));
        }
        return largest;
    }

    @Override
    public void split(float[] rows, int first, int step, ComplexTile pixels) {
        for (int entry = 0; entry < pixels.rows * pixels.columns; entry++) {
            for (int lane = 0, at = first + entry * step; lane < width; lane++, at += 2) {
                pixels.set(entry / pixels.columns, entry % pixels.columns, lane, rows[at], rows[at + 1]);
            }
        }
    }

    @Override
    public void join(ComplexTile pixels, float[] rows, int first, int step) {
        for (int entry = 0; entry < pixels.rows * pixels.columns; entry++) {
            for (int lane = 0, at = first + entry * step; lane < width; lane++, at += 2) {
                rows[at] = pixels.real(entry / pixels.columns, entry % pixels.columns, lane);
                rows[at + 1] = pixels.imaginary(entry / pixels.columns, entry % pixels.columns, lane);
            }
        }
    }
}
