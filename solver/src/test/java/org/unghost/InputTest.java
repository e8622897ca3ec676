package org.unghost;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.Fixtures;
import org.unghost.solver.Fixtures.Corrected;

/** What the corrector does with its input: it keeps it, follows its scale, and refuses what is no scan. */
class InputTest {
    private static final int SIZE = 32;
    private static final int COILS = 6;
    private static final int PLANE = 2 * SIZE * SIZE;

    private final SimulatedSlice simulated = Scenario.builder()
            .matrix(SIZE, SIZE)
            .coils(COILS)
            .calibrationLines(24)
            .build()
            .slice(0);
    private final EpiSlice slice = Fixtures.slice(simulated);

    @AutoClose
    private final Corrector corrector = Corrector.open(Settings.defaults());

    private EpiSlice changed(IntToDoubleFunction factor) {
        float[] samples = slice.kSpace().data().toArray(JAVA_FLOAT);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (samples[i] * factor.applyAsDouble(i));
        }
        return EpiSlice.of(KSpace.of(samples, SIZE, SIZE, COILS), slice.sampling());
    }

    private Corrected correct(EpiSlice input) {
        return Fixtures.correct(corrector, input, Optional.empty());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1e-12, 3, 1e12, 1e30})
    void theResultScalesWithTheInput(double scale) {
        float[] scaled = correct(changed(_ -> scale)).floats();
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = (float) (scaled[i] / scale);
        }
        assertThat(Fixtures.distance(
                        MemorySegment.ofArray(scaled), correct(slice).image()))
                .isLessThan(1e-3);
    }

    @ParameterizedTest
    @CsvSource({"35, 1, 1, 1", "40, 2, 2, 1", "38, 2, 1, 0.75"})
    void measuredSamplesAreKeptAndTheRestCompleted(int rows, int acceleration, int shots, double partialFourier) {
        SimulatedSlice scan = Scenario.builder()
                .matrix(31, rows)
                .coils(20)
                .acceleration(acceleration)
                .shots(shots)
                .partialFourier(partialFourier)
                .noise(0.001)
                .build()
                .slice(0);
        EpiSlice input = Fixtures.slice(scan);
        long line = 31L * 2 * Float.BYTES;
        long group = line * rows * 20;
        MemorySegment completed = Fixtures.HEAP.allocate(2L * shots * group);
        Output output = Output.to(Fixtures.floats(corrector.imageFloats(input))).withKSpace(completed);

        Result result = Fixtures.correct(corrector, input, Fixtures.calibrationScan(scan), output);

        assertThat(result.virtualCoils()).isLessThan(20);
        MemorySegment kept = Fixtures.HEAP.allocate(group);
        for (int acquired : input.sampling().acquiredLines()) {
            int own = 2 * input.sampling().shot(acquired)
                    + (input.sampling().polarity(acquired) == Polarity.REVERSE ? 1 : 0);
            for (long at = acquired * line; at < group; at += rows * line) {
                MemorySegment.copy(completed, own * group + at, kept, at, line);
            }
        }
        assertThat(Fixtures.distance(kept, input.kSpace().data())).isLessThan(1e-5);
        assertThat(Fixtures.distance(
                        completed.asSlice(group, group),
                        scan.completeKSpace(Fixtures.HEAP, 0, true).data()))
                .isLessThan(0.1);
    }

    @Test
    void deadCoilsAreLeftOut() {
        Corrected corrected = correct(changed(i -> i / PLANE == 1 || i / PLANE == 4 ? 0 : 1));
        assertThat(corrected.result().virtualCoils()).isEqualTo(COILS - 2);
        assertThat(corrected.result().ghostAfter().orElseThrow()).isLessThan(0.04);
    }

    @Test
    void anEmptySliceGivesAnEmptyImage() {
        Corrected corrected = correct(changed(_ -> 0));
        assertThat(corrected.floats()).containsOnly(0);
        assertThat(corrected.result().warnings()).singleElement().asString().contains("empty");
    }

    @Test
    void aSliceOfNoiseStaysNoise() {
        MemorySegment noise = Fixtures.randomise(Fixtures.floats(COILS * PLANE), new SplittableRandom(1));
        float[] image = correct(EpiSlice.of(KSpace.of(noise, SIZE, SIZE, COILS), slice.sampling()))
                .floats();
        double energy = 0;
        for (float value : image) {
            energy += value * value;
        }
        assertThat(energy / (COILS * PLANE)).isBetween(0.5, 1.5);
    }

    @Test
    void whiteningQuietensANoisyCoil() {
        float[] samples = slice.kSpace().data().toArray(JAVA_FLOAT);
        float[] noise = new float[samples.length];
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < samples.length; i++) {
            noise[i] = (float) (random.nextGaussian() * (i < PLANE ? 0.1 : 0.005));
            samples[i] += noise[i];
        }
        KSpace noisy = KSpace.of(samples, SIZE, SIZE, COILS);
        KSpace whitened = noisy.withNoise(Noise.measure(KSpace.of(noise, SIZE, SIZE, COILS)));
        assertThat(background(whitened)).isLessThan(background(noisy) / 2);
    }

    /** The first column, which is air, over the whole image. */
    private double background(KSpace kSpace) {
        float[] image = correct(EpiSlice.of(kSpace, slice.sampling())).floats();
        return IntStream.range(0, SIZE)
                        .mapToDouble(row -> image[2 * SIZE * row])
                        .sum()
                / IntStream.range(0, image.length).mapToDouble(i -> image[i]).sum();
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
    void samplesThatAreNotFiniteAreRefusedAndTheOutputUntouched(double value) {
        float[] image = new float[PLANE];
        assertInvalid(() -> corrector.correct(changed(i -> i == 777 ? value : 1), Output.to(image)), "NaN");
        assertThat(image).containsOnly(0);
    }

    @Test
    void accelerationNeedsACalibration() {
        EpiSlice accelerated = Fixtures.slice(
                simulated.scenario().toBuilder().acceleration(2).build().slice(0));
        assertThatExceptionOfType(MissingDataException.class)
                .isThrownBy(() -> correct(accelerated))
                .withMessageContaining("R=2");
    }

    @Test
    void unusableCalibrationsAreRefused() {
        SimulatedSlice otherCoils =
                simulated.scenario().toBuilder().coils(4).build().slice(0);
        assertInvalid(() -> Fixtures.correct(corrector, slice, Fixtures.calibrationScan(otherCoils)), "6 coils");
        KSpace empty = KSpace.of(new float[COILS * PLANE], SIZE, SIZE, COILS);
        assertInvalid(() -> corrector.calibrate(new CalibrationScan.Cartesian(empty)), "centre");
        KSpace threeLines = KSpace.of(slice.kSpace().data(), SIZE, 3, COILS);
        assertInvalid(
                () -> Fixtures.correct(corrector, slice, Optional.of(new CalibrationScan.Cartesian(threeLines))),
                "neighbouring lines");
    }

    @Test
    void sizesAndSamplingAreCheckedAtOnce() {
        assertInvalid(() -> KSpace.of(new float[PLANE - 1], SIZE, SIZE, 1), "too few");
        assertInvalid(() -> KSpace.of(new float[PLANE], 1 << 30, 1 << 30, 1 << 30), "too few");
        assertInvalid(() -> EpiSlice.of(slice.kSpace(), Sampling.full(SIZE + 2)), "lines");
        assertInvalid(() -> Sampling.builder(4).interleave(new int[] {0, 1, 1}, 1, Polarity.FORWARD), "twice");
        assertInvalid(
                () -> Sampling.builder(4)
                        .interleave(new int[] {0, 1, 2}, 2, Polarity.FORWARD)
                        .build(),
                "no reversed line");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> corrector.correct(slice, Output.to(new float[PLANE - 1])))
                .withMessageContaining("image");
        assertThatIllegalArgumentException().isThrownBy(() -> Settings.builder().weight(Double.NaN));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Settings.builder().wrapAround(false).build());
    }

    private static void assertInvalid(ThrowingCallable call, String cause) {
        assertThatExceptionOfType(InvalidScanException.class).isThrownBy(call).withMessageContaining(cause);
    }
}
