package org.unghost.solver.kernel;

/**
 * Small complex linear algebra for a batch of pixels, one to a lane. {@link PlainComplexKernels} defines what the
 * kernels compute. Where {@code keep} is 0, the output's old values must still be finite.
 */
public interface ComplexKernels {
    /** {@code out = keep * out + factor * a}. */
    void add(float factor, ComplexTile a, float keep, ComplexTile out);

    /** {@code out = keep * out + factor * a * b}, entry by entry. The output may be either operand. */
    void multiply(float factor, ComplexTile a, ComplexTile b, float keep, ComplexTile out);

    /** {@code out = a b^T}: each entry sums over a row of either operand. */
    void product(ComplexTile a, ComplexTile b, ComplexTile out);

    /** Replaces a positive definite matrix by its Cholesky factor, with reciprocals on the diagonal. */
    void factor(HermitianTile matrix);

    /** Replaces the row {@code x} by {@code A^-1 x}, given the factor of A. */
    void solve(HermitianTile factor, ComplexTile x);

    /** {@code out = exp(i angle)}, for angles as {@code [row][column]}. */
    void turn(Lanes angles, ComplexTile out);

    /** The reverse of {@link #turn}, to within a ten-thousandth of a radian. */
    void angles(ComplexTile a, Lanes out);

    /** {@code out = a}. */
    default void copy(ComplexTile a, ComplexTile out) {
        add(1, a, 0, out);
    }

    /** {@code out = a * b}, entry by entry. */
    default void multiply(ComplexTile a, ComplexTile b, ComplexTile out) {
        multiply(1, a, b, 0, out);
    }
}
