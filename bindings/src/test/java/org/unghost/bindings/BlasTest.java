package org.unghost.bindings;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

@PropertyDefaults(tries = 100)
class BlasTest {
    private static final float ALPHA = 0.75f;
    private static final float BETA = -1.5f;

    @Property
    void multiplies(
            @ForAll @Extent int rows, @ForAll @Extent int inner, @ForAll @Extent int columns, @ForAll Random random) {
        boolean complex = random.nextBoolean();
        Op opA = List.of(Op.values()).get(random.nextInt(3));
        Op opB = List.of(Op.values()).get(random.nextInt(3));
        Plain a = Plain.random(random, rows, inner, complex);
        Plain b = Plain.random(random, inner, columns, complex);
        Plain before = Plain.random(random, rows, columns, complex);

        ColumnMajor result = complex ? before.complex() : before.real();
        switch (result) {
            case Matrix c ->
                Blas.multiply(ALPHA, a.apply(opA).real(), opA, b.apply(opB).real(), opB, BETA, c);
            case ComplexMatrix c ->
                Blas.multiply(ALPHA, a.apply(opA).complex(), opA, b.apply(opB).complex(), opB, BETA, c);
        }

        Plain.of(result).assertCloseTo(a.times(b).combine(ALPHA, before, BETA));
    }

    @Property
    void updatesTheLowerTriangleAlone(
            @ForAll @Extent int order, @ForAll @Extent int inner, @ForAll Op op, @ForAll Random random) {
        boolean complex = random.nextBoolean();
        Plain a = Plain.random(random, order, inner, complex);
        Plain before = Plain.positiveDefinite(random, order, complex);

        ColumnMajor result = complex ? before.complex() : before.real();
        switch (result) {
            case Matrix c -> Blas.gram(ALPHA, a.apply(op).real(), op, BETA, c);
            case ComplexMatrix c -> Blas.gram(ALPHA, a.apply(op).complex(), op, BETA, c);
        }

        Plain.of(result)
                .assertCloseTo(a.times(a.apply(Op.ADJOINT))
                        .combine(ALPHA, before, BETA)
                        .below(before));
    }

    @Example
    void ignoresTheOutputWhereBetaIsZero() {
        Matrix c = Plain.diagonal(new float[] {Float.NaN, Float.NaN}).real();
        Matrix identity = Plain.identity(2).real();
        Blas.multiply(1, identity, Op.NONE, identity, Op.NONE, 0, c);
        Plain.of(c).assertCloseTo(Plain.identity(2));
    }

    @Property
    void solvesFromTheRight(@ForAll @Extent int rows, @ForAll @Extent int order, @ForAll Random random) {
        Plain square = Plain.positiveDefinite(random, order, false);
        Plain rightSide = Plain.random(random, rows, order, false);
        Matrix b = rightSide.real();

        Blas.solveLowerTransposedFromRight(square.real(), b);

        Plain.of(b).times(square.lower().apply(Op.TRANSPOSE)).assertCloseTo(rightSide);
    }

    @Property
    void combinesVectors(@ForAll @Extent int length, @ForAll Random random) {
        float[] first = new float[length];
        float[] second = new float[length];
        float[] expected = new float[length];
        double dot = 0;
        for (int i = 0; i < length; i++) {
            first[i] = random.nextFloat(-1, 1);
            second[i] = random.nextFloat(-1, 1);
            expected[i] = BETA * (ALPHA * first[i] + second[i]);
            dot += (double) first[i] * second[i];
        }
        MemorySegment x = Arena.ofAuto().allocateFrom(JAVA_FLOAT, first);
        MemorySegment y = Arena.ofAuto().allocateFrom(JAVA_FLOAT, second);

        assertThat(Blas.dot(x, y)).isCloseTo(dot, within(1e-13));
        Blas.addScaled(ALPHA, x, y);
        Blas.scale(BETA, y);
        assertThat(y.toArray(JAVA_FLOAT)).containsExactly(expected, within(1e-6f));
    }

    @Example
    void innerProductsOutgrowSinglePrecision() {
        MemorySegment x = Arena.ofAuto().allocate(JAVA_FLOAT, 100);
        x.setAtIndex(JAVA_FLOAT, 5, 0x1p100f);
        assertThat(Blas.dot(x, x)).isEqualTo(0x1p200);
    }
}
