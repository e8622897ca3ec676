package org.unghost.solver.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import org.unghost.solver.Fixtures;

@PropertyDefaults(tries = 15)
class KernelsTest {
    private static final Kernels VECTOR = new VectorKernels();
    private static final Kernels PLAIN = Kernels.plain(VECTOR.width());

    @Property
    void inversionAgreesAndUndoesMultiplication(@ForAll @IntRange(min = 1, max = 12) int blocks, @ForAll long seed) {
        int order = 4 * blocks;
        assertTwinsAgree(seed, (kernels, random) -> {
            SymmetricTile matrix = positive(order, random);
            Lanes x = random(order, random);
            Lanes product = lanes(order);
            Lanes restored = lanes(order);
            kernels.multiply(matrix, x, product);
            kernels.invert(matrix);
            kernels.multiply(matrix, product, restored);
            assertClose(restored, x);
            return matrix.entries();
        });
    }

    @Property
    void factorsAgreeAndSolve(@ForAll @IntRange(min = 1, max = 12) int blocks, @ForAll long seed) {
        int order = 4 * blocks;
        assertTwinsAgree(seed, (kernels, random) -> {
            SymmetricTile matrix = positive(order, random);
            Lanes x = random(order, random);
            Lanes product = lanes(order);
            kernels.multiply(matrix, x, product);
            kernels.factor(matrix);
            kernels.solve(matrix, product);
            assertClose(product, x);
            return matrix.entries();
        });
    }

    @Property
    void combinationsAgree(
            @ForAll @IntRange(min = 1, max = 9) int terms,
            @ForAll @IntRange(min = 1, max = 40) int length,
            @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            Lanes out = random(length, random);
            kernels.combine(random(terms * length, random), random(terms, random), out);
            kernels.addScaled(-0.3f, random(length, random), out);
            return out;
        });
    }

    @Property
    void evaluationsAgree(
            @ForAll @IntRange(min = 1, max = 4) int radius,
            @ForAll @IntRange(min = 1, max = 60) int entries,
            @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            float[] coefficients = new float[(4 * radius + 1) * entries];
            Fixtures.randomise(MemorySegment.ofArray(coefficients), random);
            Lanes out = random(entries, random);
            kernels.evaluate(coefficients, random(4 * radius + 1, random), out);
            return out;
        });
    }

    @Property
    void momentsAgree(
            @ForAll @IntRange(min = 1, max = 7) int channels,
            @ForAll @IntRange(min = 1, max = 20) int pairs,
            @ForAll @IntRange(min = 1, max = 2) int passes,
            @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            Lanes out = random((1 + passes * Kernels.MOMENT_PASS) * triangle(channels), random);
            Lanes weights = random(passes * pairs * Kernels.MOMENT_PASS, random);
            kernels.moments(random(2 * channels * pairs, random), channels, weights, out);
            return out;
        });
    }

    @Example
    void operandsOfTheWrongSizeAreRefused() {
        Kernels best = new VectorKernels();
        assertThatExceptionOfType(IndexOutOfBoundsException.class)
                .isThrownBy(() -> best.evaluate(new float[9], lanes(5), lanes(2)));
        assertThatIllegalArgumentException().isThrownBy(() -> best.evaluate(new float[8], lanes(4), lanes(2)));
        assertThatExceptionOfType(IndexOutOfBoundsException.class)
                .isThrownBy(() -> best.moments(lanes(4), 1, lanes(15), lanes(9)));
    }

    @Example
    void theWarmUpsOperandsSuitTheKernels() {
        assertThatNoException().isThrownBy(WarmUp::run);
    }

    @Example
    void aTileRefusesAnOrderThatTheKernelsCannotBlock() {
        assertThatIllegalArgumentException().isThrownBy(() -> new SymmetricTile(6, lanes(200)));
    }

    private static void assertTwinsAgree(long seed, BiFunction<Kernels, SplittableRandom, Lanes> run) {
        assertClose(run.apply(VECTOR, new SplittableRandom(seed)), run.apply(PLAIN, new SplittableRandom(seed)));
    }

    private static void assertClose(Lanes actual, Lanes expected) {
        assertThat(Fixtures.distance(values(actual), values(expected))).isLessThan(1e-4);
    }

    private static MemorySegment values(Lanes lanes) {
        return MemorySegment.ofArray(Arrays.copyOfRange(lanes.data(), lanes.at(0), lanes.at(lanes.count())));
    }

    private static Lanes lanes(int count) {
        return Lanes.in(new float[Lanes.arrayLength(count, VECTOR.width())], count, VECTOR.width());
    }

    private static Lanes random(int count, SplittableRandom random) {
        Lanes lanes = lanes(count);
        Fixtures.randomise(MemorySegment.ofArray(lanes.data()), random);
        return lanes;
    }

    /** {@code R R^T + I} in each lane. */
    private static SymmetricTile positive(int order, SplittableRandom random) {
        Lanes[] root = random(order * order, random).split(order);
        SymmetricTile tile = new SymmetricTile(order, lanes(SymmetricTile.entriesNeeded(order)));
        for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
                Lanes sums = lanes(1);
                PLAIN.combine(root[i], root[j], sums);
                for (int lane = 0; lane < sums.width(); lane++) {
                    tile.entries().set(entry(i, j), lane, sums.get(0, lane) + (i == j ? 1 : 0));
                }
            }
        }
        return tile;
    }

    @Property
    void sumsOverFainterCopiesAgree(@ForAll @IntRange(min = 1, max = 9) int pairs, @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            Lanes[] vectors = random(4 * Kernels.PAIRED * pairs, random).split(2);
            // Eighths keep every energy exact, so that the twins cannot differ on which pairs count.
            float[] values = vectors[0].data();
            for (int i = 0; i < values.length; i++) {
                values[i] = Math.round(8 * values[i]) / 8f;
            }
            Lanes floor = lanes(1);
            floor.fill(0, 1, 1.5f);
            Lanes sums = random(4, random);
            kernels.addWhereFainter(vectors[0], vectors[1], 0.75f, floor, sums);
            return sums;
        });
    }
}
