package org.unghost.solver.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.unghost.Polarity;
import org.unghost.Sampling;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.solver.Fixtures;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.model.Lattice;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.numeric.Complex;
import org.unghost.solver.runtime.Workspace;

class GridTest {
    @Property(tries = 25)
    void theTransformIsTheCentredUnitaryDft(
            @ForAll @IntRange(min = 1, max = 12) int rows,
            @ForAll @IntRange(min = 1, max = 12) int columns,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Stack image = Stack.allocate(workspace, 1, rows, columns);
            Fixtures.randomise(image.data(), new SplittableRandom(seed));
            Stack expected = Stack.allocate(workspace, 1, rows, columns);
            for (int k = 0; k < image.pixels(); k++) {
                int line = k / columns - rows / 2;
                int sample = k % columns - columns / 2;
                for (int p = 0; p < image.pixels(); p++) {
                    double turns = line * Columns.position(p / columns, rows)
                            + sample * Columns.position(p % columns, columns);
                    addTurned(
                            image.byChannel(),
                            p,
                            0,
                            -2 * Math.PI * turns,
                            1 / Math.sqrt(image.pixels()),
                            expected.byChannel(),
                            k);
                }
            }
            Stack transformed = image.copy(workspace);
            Fourier.toKSpace(transformed, workspace);
            assertThat(Fixtures.distance(transformed.data(), expected.data())).isLessThan(1e-5);
            Fourier.toImage(transformed, workspace);
            assertThat(Fixtures.distance(transformed.data(), image.data())).isLessThan(1e-5);
        }
    }

    @Property(tries = 25)
    void theSumsOverChannelsAreThoseOfPlainLoops(
            @ForAll @IntRange(min = 1, max = 5) int channels,
            @ForAll @IntRange(min = 1, max = 50) int rows,
            @ForAll @IntRange(min = 1, max = 50) int columns,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Stack both = Stack.allocate(workspace, 2 * channels, rows, columns);
            Fixtures.randomise(both.data(), new SplittableRandom(seed));
            ComplexMatrix values = both.byChannel();
            float[] energies = new float[both.pixels()];
            float[] products = new float[2 * both.pixels()];
            for (int pixel = 0; pixel < both.pixels(); pixel++) {
                for (int channel = 0; channel < channels; channel++) {
                    Complex own = new Complex(values.re(pixel, channel), values.im(pixel, channel));
                    Complex product = own.times(
                            new Complex(values.re(pixel, channels + channel), -values.im(pixel, channels + channel)));
                    energies[pixel] += (float) own.times(own.conjugate()).re();
                    products[2 * pixel] += (float) product.re();
                    products[2 * pixel + 1] += (float) product.im();
                }
            }

            Stack first = both.slice(0, channels);
            assertThat(first.energyByPixel(workspace)).containsExactly(energies, within(1e-4f));
            assertThat(first.productByPixel(both.slice(channels, channels), workspace))
                    .containsExactly(products, within(1e-4f));
        }
    }

    @Property(tries = 25)
    void foldingAddsTheTurnedAliases(
            @ForAll @IntRange(min = 37, max = 50) int lines,
            @ForAll @IntRange(min = 1, max = 3) int acceleration,
            @ForAll @IntRange(min = 1, max = 3) int shots,
            @ForAll long seed) {
        int[] acquired = IntStream.iterate(
                        Math.floorMod(seed, acceleration), line -> line < lines, line -> line + acceleration)
                .toArray();
        Lattice lattice = lattice(lines, acquired, shots);
        assertThat(lattice.period()).isEqualTo(2 * shots * acceleration);
        assertThat(lattice.isComplete()).isTrue();
        try (Workspace workspace = Fixtures.workspace()) {
            Measurements data = new Measurements(Stack.allocate(workspace, 1, acquired.length, 1), lattice);
            Fixtures.randomise(data.lines().data(), new SplittableRandom(seed));
            Stack images = data.zeroFilled(workspace);
            Stack expected = Stack.allocate(workspace, data.groups(), lattice.sets(), 1);
            for (int group = 0; group < data.groups(); group++) {
                for (int row = 0; row < lattice.rows(); row++) {
                    double angle = lattice.foldAngle(group, row / lattice.sets());
                    addTurned(images.byChannel(), row, group, angle, 1, expected.byChannel(), row % lattice.sets());
                }
            }
            assertThat(Fixtures.distance(data.folded(workspace).data(), expected.data()))
                    .isLessThan(1e-5);
        }
    }

    @Example
    void partialFourierLeavesGapsInThePattern() {
        Lattice lattice = lattice(16, new int[] {6, 8, 10, 12, 14}, 1);
        assertThat(lattice.period()).isEqualTo(4);
        assertThat(lattice.missing(0)).containsExactly(2 - 8);
        assertThat(lattice.missing(1)).containsExactly(-8, 4 - 8);
        assertThat(lattice.holdingEveryLine()).isSameAs(lattice);
    }

    @Example
    void extraLinesNeedAFinerPattern() {
        Lattice lattice = lattice(24, new int[] {0, 2, 4, 6, 8, 10, 11, 12, 13, 14, 16, 18, 20, 22}, 1);
        assertThat(lattice.period()).isEqualTo(4);
        assertThat(lattice.holdingEveryLine().period()).isEqualTo(1);
        assertThat(lattice.holdingEveryLine().missing(0)).hasSize(24 - 7);
    }

    private static Lattice lattice(int lines, int[] acquired, int shots) {
        return Lattice.dominant(EchoTrain.of(Sampling.builder(lines)
                .interleave(acquired, shots, Polarity.FORWARD)
                .build()));
    }

    private static void addTurned(
            ComplexMatrix from, int row, int column, double angle, double gain, ComplexMatrix to, int toRow) {
        double real = from.re(row, column) * Math.cos(angle) - from.im(row, column) * Math.sin(angle);
        double imaginary = from.re(row, column) * Math.sin(angle) + from.im(row, column) * Math.cos(angle);
        to.set(toRow, column, (float) (to.re(toRow, column) + gain * real), (float)
                (to.im(toRow, column) + gain * imaginary));
    }

    @Property(tries = 50)
    void theMedianIsThatOfSorting(@ForAll @IntRange(min = 1, max = 60) int count, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = random.nextInt(12);
        }
        float[] sorted = values.clone();
        Arrays.sort(sorted);

        assertThat(Median.of(values, count)).isEqualTo(sorted[count / 2]);
    }
}
