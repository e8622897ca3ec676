package org.unghost.solver.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.BiFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;

@PropertyDefaults(tries = 25)
class ComplexKernelsTest {
    private static final ComplexKernels VECTOR = new VectorComplexKernels();
    private static final int WIDTH = VectorKernels.preferredWidth();
    private static final ComplexKernels PLAIN = new PlainComplexKernels(WIDTH);

    @Property
    void productsAgreeInEveryLayoutAndConjugation(
            @ForAll @IntRange(min = 1, max = 7) int rows,
            @ForAll @IntRange(min = 1, max = 7) int columns,
            @ForAll @IntRange(min = 0, max = 9) int length,
            @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            ComplexTile out = anyLayout(rows, columns, random);
            kernels.product(operand(rows, length, random), operand(columns, length, random), out);
            return out;
        });
    }

    @Property
    void entryByEntryKernelsAgree(
            @ForAll @IntRange(min = 1, max = 5) int rows,
            @ForAll @IntRange(min = 1, max = 5) int columns,
            @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            ComplexTile out = anyLayout(rows, columns, random);
            kernels.multiply(0.7f, operand(rows, columns, random), operand(rows, columns, random), -0.4f, out);
            kernels.add(1.5f, operand(rows, 1, random).repeated(rows, columns), 0.5f, out);
            kernels.multiply(out, operand(rows, columns, random), out);
            ComplexTile sums = anyLayout(1, columns, random);
            kernels.add(1, out, 1, sums.repeated(rows, columns));
            return sums;
        });
    }

    @Property
    void aFactorSolvesItsSystem(@ForAll @IntRange(min = 1, max = 33) int order, @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            ComplexTile root = anyLayout(order, 3 * order + 3, random);
            HermitianTile matrix = new HermitianTile(order, random(2 * order * order, random));
            PLAIN.product(root, root.conjugate(), matrix.entries());
            ComplexTile expected = anyLayout(1, order, random);
            ComplexTile x = anyLayout(1, order, random);
            PLAIN.product(expected, matrix.entries(), x);

            kernels.factor(matrix);
            kernels.solve(matrix, x);
            assertClose(x, expected);
            return x;
        });
    }

    @Property
    void turnsAgreeOverManyWraps(@ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            Lanes angles = random(12, random);
            Kernels.plain(WIDTH).addScaled(15, random(12, random), angles);
            ComplexTile out = anyLayout(3, 4, random);
            kernels.turn(angles, out);
            return out;
        });
    }

    @Property
    void anglesUndoTurns(@ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            Lanes angles = random(12, random);
            kernels.angles(operand(3, 4, random), angles);
            ComplexTile out = anyLayout(3, 4, random);
            PLAIN.turn(angles, out);
            return out;
        });
    }

    @Example
    void theProductOfTwoNumbersIsTheirs() {
        SplittableRandom random = new SplittableRandom(1);
        ComplexTile a = anyLayout(1, 1, random);
        ComplexTile b = anyLayout(1, 1, random);
        ComplexTile out = anyLayout(1, 1, random);
        a.set(0, 0, 0, 1, 2);
        b.set(0, 0, 0, 3, 4);
        PLAIN.product(a, b.conjugate(), out);
        assertThat(new float[] {out.real(0, 0, 0), out.imaginary(0, 0, 0)}).containsExactly(11, 2);
    }

    @Example
    void operandsOfTheWrongSizeAreRefused() {
        SplittableRandom random = new SplittableRandom(1);
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        VECTOR.product(anyLayout(2, 3, random), anyLayout(2, 4, random), anyLayout(2, 2, random)));
    }

    private static void assertTwinsAgree(long seed, BiFunction<ComplexKernels, SplittableRandom, ComplexTile> work) {
        assertClose(work.apply(VECTOR, new SplittableRandom(seed)), work.apply(PLAIN, new SplittableRandom(seed)));
    }

    private static void assertClose(ComplexTile actual, ComplexTile expected) {
        for (int i = 0; i < expected.rows() * expected.columns() * WIDTH; i++) {
            int row = i / WIDTH / expected.columns();
            int column = i / WIDTH % expected.columns();
            assertThat(actual.real(row, column, i % WIDTH))
                    .isCloseTo(expected.real(row, column, i % WIDTH), within(1e-4f));
            assertThat(actual.imaginary(row, column, i % WIDTH))
                    .isCloseTo(expected.imaginary(row, column, i % WIDTH), within(1e-4f));
        }
    }

    private static ComplexTile operand(int rows, int columns, SplittableRandom random) {
        ComplexTile tile = anyLayout(rows, columns, random);
        return random.nextBoolean() ? tile : tile.conjugate();
    }

    private static ComplexTile anyLayout(int rows, int columns, SplittableRandom random) {
        Lanes lanes = random(2 * rows * columns, random);
        return switch (random.nextInt(4)) {
            case 0 -> ComplexTile.of(lanes, rows, columns);
            case 1 -> ComplexTile.ofSplitRows(lanes, rows, columns);
            case 2 -> ComplexTile.ofSplitParts(lanes, rows, columns);
            default -> ComplexTile.of(lanes, columns, rows).transposed();
        };
    }

    private static Lanes random(int count, SplittableRandom random) {
        Lanes lanes = Lanes.in(new float[Lanes.arrayLength(count, WIDTH)], count, WIDTH);
        for (int i = 0; i < lanes.floats(); i++) {
            lanes.set(i / WIDTH, i % WIDTH, (float) random.nextGaussian());
        }
        return lanes;
    }
}
