package org.unghost.bindings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

@PropertyDefaults(tries = 60)
class LapackTest {
    @Property
    void diagonalisesFromTheLowerTriangle(@ForAll @Extent int order, @ForAll boolean complex, @ForAll Random random) {
        Plain hermitian = Plain.positiveDefinite(random, order, complex).combine(1, Plain.identity(order), -1.3f);
        Plain lower = hermitian.lower();
        ColumnMajor a = complex ? lower.complex() : lower.real();

        float[] values = complex ? Lapack.eigen((ComplexMatrix) a) : Lapack.eigen((Matrix) a);

        Plain vectors = Plain.of(a);
        assertThat(values).isSorted();
        assertOrthonormalColumns(vectors);
        hermitian.times(vectors).assertCloseTo(vectors.times(Plain.diagonal(values)));
        assertThat(complex ? Lapack.eigenvalues(lower.complex()) : Lapack.eigenvalues(lower.real()))
                .containsExactly(values, within(1e-4f));
    }

    @Property
    void findsSingularVectors(
            @ForAll @Extent int rows, @ForAll @Extent int columns, @ForAll boolean complex, @ForAll Random random) {
        Plain a = Plain.random(random, rows, columns, complex);
        Plain left = new Plain(rows, Math.min(rows, columns));
        Plain right = new Plain(left.columns, columns);
        ColumnMajor u = complex ? left.complex() : left.real();
        ColumnMajor vt = complex ? right.complex() : right.real();

        float[] values = complex
                ? Lapack.svd(a.complex(), (ComplexMatrix) u, (ComplexMatrix) vt)
                : Lapack.svd(a.real(), (Matrix) u, (Matrix) vt);

        assertThat(values).isSortedAccordingTo(Comparator.reverseOrder());
        assertOrthonormalColumns(Plain.of(u));
        assertOrthonormalColumns(Plain.of(vt).apply(Op.ADJOINT));
        Plain.of(u).times(Plain.diagonal(values)).times(Plain.of(vt)).assertCloseTo(a);
    }

    @Property
    void factorsPositiveMatrices(@ForAll @Extent int order, @ForAll Random random) {
        Plain positive = Plain.positiveDefinite(random, order, false);
        Matrix a = positive.lower().real();

        assertThat(Lapack.cholesky(a)).isTrue();

        Plain.of(a).times(Plain.of(a).apply(Op.TRANSPOSE)).assertCloseTo(positive);
    }

    @Property
    void solvesPositiveSystems(@ForAll @Extent int order, @ForAll @Extent int sides, @ForAll Random random) {
        Plain positive = Plain.positiveDefinite(random, order, true);
        Plain rightSide = Plain.random(random, order, sides, true);
        ComplexMatrix b = rightSide.complex();

        Lapack.solvePositive(positive.lower().complex(), b);

        positive.times(Plain.of(b)).assertCloseTo(rightSide);
    }

    @Example
    void reportsMatricesThatAreNotPositive() {
        for (float pivot : new float[] {-1, 0, Float.NaN}) {
            Plain a = Plain.diagonal(new float[] {1, pivot, 1});
            assertThat(Lapack.cholesky(a.real())).isFalse();
            assertThatExceptionOfType(ArithmeticException.class)
                    .isThrownBy(() ->
                            Lapack.solvePositive(a.complex(), Plain.identity(3).complex()));
        }
    }

    @Example
    void givesNoSpectrumForNaN() {
        Plain a = Plain.diagonal(new float[] {1, Float.NaN, 2});
        Plain room = new Plain(3, 3);
        var failure = assertThatExceptionOfType(ArithmeticException.class);
        failure.isThrownBy(() -> Lapack.eigen(a.real()));
        failure.isThrownBy(() -> Lapack.eigenvalues(a.complex()));
        failure.isThrownBy(() -> Lapack.svd(a.real(), room.real(), room.real()));
        failure.isThrownBy(() -> Lapack.svd(a.complex(), room.complex(), room.complex()));
    }

    @Example
    void neverIgnoresARejectedArgument() {
        assertThatIllegalStateException()
                .isThrownBy(() -> Lapack.succeeded("spotrf", -4))
                .withMessage("spotrf rejected argument 4");
    }

    private static void assertOrthonormalColumns(Plain matrix) {
        matrix.apply(Op.ADJOINT).times(matrix).assertCloseTo(Plain.identity(matrix.columns));
    }
}
