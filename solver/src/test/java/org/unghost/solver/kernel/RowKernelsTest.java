package org.unghost.solver.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;

@PropertyDefaults(tries = 25)
class RowKernelsTest {
    private static final int WIDTH = VectorKernels.preferredWidth();
    private static final Kernels VECTOR = new VectorKernels();
    private static final Kernels PLAIN = Kernels.plain(WIDTH);

    @Property
    void rowsOfAnyLengthAgree(@ForAll @IntRange(min = 1, max = 40) int numbers, @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            float[] row = random(2 * numbers, random);
            float[] sums = random(row.length, random);
            kernels.rows().multiply(row, random(row.length, random));
            kernels.rows().multiply(row, 0.3f, -0.7f);
            kernels.rows().addSquares(row, sums);
            kernels.rows().multiply(sums, row);
            return sums;
        });
    }

    @Property
    void theLargestIsFoundAnywhere(@ForAll @IntRange(min = 1, max = 40) int length, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        float[] values = random(length, random);
        for (float peak : new float[] {-50, Float.NEGATIVE_INFINITY, Float.NaN}) {
            values[random.nextInt(length)] = peak;
            for (Kernels kernels : List.of(VECTOR, PLAIN)) {
                assertThat(kernels.rows().largest(values)).isEqualByComparingTo(Math.abs(peak));
            }
        }
    }

    @Property
    void joiningUndoesSplitting(@ForAll @IntRange(min = 1, max = 4) int rows, @ForAll long seed) {
        int step = 2 * WIDTH + 6;
        assertTwinsAgree(seed, (kernels, random) -> {
            float[] source = random(3 * rows * step, random);
            ComplexTile tile = ComplexTile.ofSplitRows(lanes(6 * rows, random), rows, 3);
            kernels.rows().split(source, 4, step, tile);
            assertThat(tile.imaginary(rows - 1, 2, 1)).isEqualTo(source[4 + (3 * rows - 1) * step + 3]);

            float[] joined = new float[source.length];
            kernels.rows().join(tile.conjugate(), joined, 4, step);
            assertThat(joined[7]).isEqualTo(-source[7]);
            return joined;
        });
    }

    @Property
    void sparseMapsLengthsAndRootsAgree(@ForAll @IntRange(min = 2, max = 9) int count, @ForAll long seed) {
        assertTwinsAgree(seed, (kernels, random) -> {
            SparseMap map = new SparseMap(2 * count);
            for (int i = 0; i < 2 * count; i++) {
                map.add(random.nextInt(5), (float) random.nextGaussian(), random.nextInt(count));
            }
            Lanes out = lanes(count + 2, random);
            kernels.apply(map, lanes(5, random), out);
            kernels.normalise(out.slice(0, count), out.slice(count, 1));
            kernels.root(0.5f, out.slice(0, 1), out.slice(count + 1, 1));
            return out.data();
        });
    }

    @Property
    void aBandedFactorEqualsTheFullOne(@ForAll @IntRange(min = 1, max = 9) int aliases, @ForAll long seed) {
        int order = 4 * aliases;
        assertTwinsAgree(seed, (kernels, random) -> {
            SymmetricTile matrix = new SymmetricTile(order, lanes(SymmetricTile.entriesNeeded(order), random));
            for (int i = 0; i < order; i++) {
                matrix.entries().fill(SymmetricTile.entry(i, i), 1, 3f * order);
                for (int j = 0; j / 2 < i / 2 - aliases; j++) {
                    matrix.entries().fill(SymmetricTile.entry(i, j), 1, 0);
                }
            }
            kernels.factor(matrix.banded(2 * aliases));
            return Arrays.copyOf(
                    matrix.entries().data(),
                    matrix.entries().at(matrix.entries().count()));
        });
    }

    private static void assertTwinsAgree(long seed, BiFunction<Kernels, SplittableRandom, float[]> work) {
        assertThat(work.apply(VECTOR, new SplittableRandom(seed)))
                .containsExactly(work.apply(PLAIN, new SplittableRandom(seed)), within(1e-3f));
    }

    private static Lanes lanes(int count, SplittableRandom random) {
        return Lanes.in(random(Lanes.arrayLength(count, WIDTH), random), count, WIDTH);
    }

    private static float[] random(int length, SplittableRandom random) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) random.nextDouble(-1, 1);
        }
        return values;
    }
}
