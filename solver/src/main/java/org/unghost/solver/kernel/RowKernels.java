package org.unghost.solver.kernel;

/** Loops over rows of complex numbers, real and imaginary parts in turn. {@link PlainRowKernels} defines them. */
public interface RowKernels {
    /** Multiplies each of a row's numbers by its own factor. */
    void multiply(float[] row, float[] factors);

    /** Multiplies a whole row by one factor. */
    void multiply(float[] row, float real, float imaginary);

    /** Adds the square of each float to its own sum. */
    void addSquares(float[] values, float[] sums);

    /** The largest magnitude, or NaN if there is one. */
    float largest(float[] values);

    /** Reads one number into each lane of each entry. An entry's numbers begin {@code step} floats after the last one's. */
    void split(float[] rows, int first, int step, ComplexTile pixels);

    /** The reverse of {@link #split}. */
    void join(ComplexTile pixels, float[] rows, int first, int step);
}
