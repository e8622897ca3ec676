package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What makes a scan hard has the effect, the sign and the size that its documentation states. */
class HardScansTest {
    private static final int SIZE = 32;
    private static final int CENTRE = SIZE / 2 * (SIZE + 1);

    private final Arena arena = Arena.ofAuto();
    private final ScenarioBuilder ideal = Scenario.builder()
            .matrix(SIZE, SIZE)
            .coils(2)
            .noise(0)
            .polarityPhase(PhaseError.NONE)
            .calibration(CalibrationKind.CARTESIAN);
    private final SimulatedSlice plain = ideal.build().slice(0);

    @Test
    void diffusionGivesEachShotOfEachFrameASmoothPhaseThatWraps() {
        SimulatedSlice slice = ideal.shots(4).frames(2).shotPhase(1.5).build().slice(0);
        double[] reference = Signals.image(plain.kSpace(arena), 0);
        double[] first = Signals.image(slice.completeKSpace(arena, 0, false), 0);
        int[] head = IntStream.range(0, SIZE * SIZE)
                .filter(pixel -> Math.hypot(reference[2 * pixel], reference[2 * pixel + 1]) > 0.1)
                .toArray();
        for (SimulatedKSpace other :
                List.of(slice.completeKSpace(arena, 1, false), slice.frame(1).completeKSpace(arena, 0, false))) {
            double[] image = Signals.image(other, 0);
            double[] steps = Arrays.stream(head)
                    .filter(pixel -> Arrays.binarySearch(head, pixel + 1) >= 0)
                    .mapToDouble(pixel -> Signals.angle(image, first, pixel + 1) - Signals.angle(image, first, pixel))
                    .toArray();
            assertThat(Arrays.stream(steps).filter(step -> Math.abs(step) > Math.PI))
                    .as("wraps")
                    .hasSizeGreaterThan(10);
            assertThat(Arrays.stream(steps)
                            .map(step -> Math.abs(Math.IEEEremainder(step, Math.TAU)))
                            .average()
                            .orElseThrow())
                    .isBetween(0.1, 0.7);
            assertThat(slice.error(Signals.rootSumOfSquares(other))).isLessThan(1e-5);
        }
        assertThat(Signals.image(slice.completeKSpace(arena, 0, true), 0)).isEqualTo(first);
        assertThat(slice.error(Signals.rootSumOfSquares(slice.kSpace(arena)))).isGreaterThan(0.4);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, -7})
    void aFrequencyOffsetMovesEveryCoilsImageButNoCartesianCalibration(int pixels) {
        SimulatedSlice slice = ideal.frequencyOffset(pixels).build().slice(0);
        double[] still = Signals.image(plain.kSpace(arena), 1);
        double[] rolled = IntStream.range(0, still.length)
                .mapToDouble(i -> still[Math.floorMod(i - 2 * SIZE * pixels, still.length)])
                .toArray();
        assertThat(Signals.image(slice.kSpace(arena), 1)).containsExactly(rolled, within(1e-4));
        assertThat(slice.error(Signals.rootSumOfSquares(slice.kSpace(arena)))).isLessThan(1e-5);
        assertThat(Signals.floats(calibration(slice))).isEqualTo(Signals.floats(calibration(plain)));

        SimulatedSlice dual =
                ideal.calibration(CalibrationKind.DUAL_POLARITY).build().slice(0);
        assertThat(dual.error(Signals.rootSumOfSquares(calibration(dual)))).isLessThan(1e-5);
    }

    @Test
    void aFrequencyOffsetShowsInTheNavigatorsAsDriftDoes() {
        SimulatedSlice drifted =
                ideal.frames(2).frequencyDrift(2).build().slice(0).frame(1);
        SimulatedSlice offset =
                ideal.frequencyDrift(0).frequencyOffset(2).build().slice(0);
        assertThat(Signals.floats(offset.navigators(arena)))
                .containsExactly(Signals.floats(drifted.navigators(arena)), within(1e-4f));
    }

    @Test
    void aLocalFieldMovesSignalAlongItsColumnAndLosesNone() {
        int size = 96;
        SimulatedSlice still = ideal.matrix(size, size).build().slice(0);
        SimulatedSlice slice = ideal.distortion(5).build().slice(0);
        float[] before = truth(still);
        float[] after = truth(slice);
        long furthest = 0;
        for (int column = size / 4; column < 3 * size / 4; column++) {
            double[] from = runningSums(before, size, column);
            double[] to = runningSums(after, size, column);
            assertThat(to[size - 1] / from[size - 1]).isCloseTo(1, within(0.02));
            for (int tenth = 1; tenth < 10; tenth++) {
                furthest = Math.max(furthest, rowOfShare(to, tenth / 10.0) - rowOfShare(from, tenth / 10.0));
            }
        }
        assertThat(furthest).isBetween(4L, 6L);
        assertThat(slice.error(Signals.rootSumOfSquares(slice.kSpace(arena)))).isLessThan(1e-5);
        assertThat(Signals.floats(calibration(slice))).isEqualTo(Signals.floats(calibration(still)));
    }

    @Test
    void fatLiesElsewhereThanInTheCalibration() {
        SimulatedSlice slice = ideal.fat(0.6, 5).build().slice(0);
        double[] water = Signals.image(plain.kSpace(arena), 0);
        double[] scan = Signals.image(slice.kSpace(arena), 0);
        double[] calibration = Signals.image(calibration(slice), 0);
        for (int i = 0; i < water.length; i++) {
            int moved = (i + 2 * SIZE * 5) % water.length;
            assertThat(scan[moved] - water[moved]).isCloseTo(calibration[i] - water[i], within(1e-4));
        }
        assertThat(plain.error(slice.truth(arena))).isGreaterThan(0.1);
        assertThat(slice.error(Signals.rootSumOfSquares(slice.kSpace(arena)))).isLessThan(1e-5);
    }

    @Test
    void aCalibrationOfAnotherContrastHasTheSameCoils() {
        SimulatedSlice slice = ideal.calibrationContrast(Contrast.T1).build().slice(0);
        assertThat(Signals.floats(slice.kSpace(arena))).isEqualTo(Signals.floats(plain.kSpace(arena)));
        assertThat(slice.error(Signals.rootSumOfSquares(calibration(slice)))).isGreaterThan(0.3);
        assertThat(betweenCoils(calibration(slice), CENTRE + 3))
                .isCloseTo(betweenCoils(slice.kSpace(arena), CENTRE + 3), within(1e-3));
    }

    @Test
    void theHeadTurnsWithinCoilsThatStay() {
        SimulatedSlice start = ideal.frames(4).headTurn(30).marker(1).build().slice(0);
        SimulatedSlice turned = start.frame(3);
        float[] before = start.markerMask(arena).toArray(JAVA_FLOAT);
        float[] after = turned.markerMask(arena).toArray(JAVA_FLOAT);
        int[] marker = IntStream.range(0, before.length)
                .filter(pixel -> before[pixel] == 1)
                .toArray();
        assertThat(marker).isNotEmpty();
        for (int pixel : marker) {
            int quarterTurnOn = pixel % SIZE * SIZE + SIZE - pixel / SIZE;
            assertThat(after[quarterTurnOn]).isOne();
            assertThat(truth(turned)[quarterTurnOn]).isGreaterThan(0.1f);
        }
        assertThat(turned.error(Signals.rootSumOfSquares(turned.kSpace(arena)))).isLessThan(1e-5);
        assertThat(betweenCoils(turned.kSpace(arena), CENTRE + 5))
                .isCloseTo(betweenCoils(start.kSpace(arena), CENTRE + 5), within(1e-3));
        assertThat(Signals.floats(calibration(turned))).isEqualTo(Signals.floats(calibration(start)));
    }

    @Test
    void aJerkMovesTheHeadInOneFrame() {
        SimulatedSlice slice = ideal.frames(3).jerk(1, 0, -2).build().slice(0);
        float[] rest = truth(slice);
        float[] moved = truth(slice.frame(1));
        for (int pixel = 2 * SIZE; pixel < rest.length; pixel++) {
            assertThat(moved[pixel - 2 * SIZE] > 1e-6).isEqualTo(rest[pixel] > 1e-6);
        }
        assertThat(truth(slice.frame(2))).isEqualTo(rest);
    }

    @ParameterizedTest
    @CsvSource({"CYLINDER, 0.74, 0.84", "BLOCK, 1, 1"})
    void aUniformObjectFillsTheFieldOfView(Phantom phantom, double least, double most) {
        SimulatedSlice slice = ideal.coils(1).phantom(phantom).build().slice(0);
        float[] truth = truth(slice);
        float[] map = slice.sensitivities(arena).toArray(JAVA_FLOAT);
        double[] object = IntStream.range(0, truth.length)
                .mapToDouble(i -> truth[i] / Math.hypot(map[2 * i], map[2 * i + 1]))
                .toArray();
        assertThat(Arrays.stream(object)
                                .filter(value -> value > object[CENTRE] / 2)
                                .count()
                        / (double) truth.length)
                .isBetween(least, most);
        for (int row = 1; row < SIZE; row++) {
            assertThat(object[row * SIZE + SIZE / 2]).isCloseTo(object[CENTRE], within(1e-4));
        }
    }

    @Test
    void theMarkerLiesApartFromTheHeadNearTheEdge() {
        float[] without = truth(ideal.matrix(64, 64).build().slice(0));
        SimulatedSlice slice = ideal.marker(1).build().slice(0);
        float[] with = truth(slice);
        int[] marker = IntStream.range(0, with.length)
                .filter(pixel -> with[pixel] != without[pixel])
                .toArray();
        assertThat(marker).hasSizeBetween(8, 30);
        for (int pixel : marker) {
            assertThat(pixel / 64).isGreaterThan(56);
            assertThat(without[pixel - 64]).isZero();
            assertThat(without[pixel - 32 * 64]).as("where its ghost falls").isPositive();
        }
    }

    @ParameterizedTest
    @EnumSource
    void spikesLieWhereTheyAreReported(SpikingCoils coils) {
        SimulatedSlice sound =
                ideal.acceleration(2).frames(2).noise(0.01).build().slice(0);
        SimulatedSlice slice = ideal.spikes(3, 0.5).spikingCoils(coils).build().slice(0);
        float[] clean = Signals.floats(sound.kSpace(arena));
        float[] spiked = Signals.floats(slice.kSpace(arena));
        double peak = IntStream.range(0, clean.length / 2)
                .mapToDouble(i -> Math.hypot(clean[2 * i], clean[2 * i + 1]))
                .max()
                .orElseThrow();
        double[] expected = new double[clean.length / 2];
        for (SimulatedSpike spike : slice.spikes()) {
            assertThat(slice.scenario().acquiredLines()).contains(spike.line());
            for (int coil : spike.coil().isPresent() ? List.of(spike.coil().getAsInt()) : List.of(0, 1)) {
                expected[(coil * SIZE + spike.line()) * SIZE + spike.sample()] = peak / 2;
            }
        }
        assertThat(Arrays.stream(expected).filter(height -> height > 0)).hasSize(coils == SpikingCoils.ONE ? 3 : 6);
        assertThat(IntStream.range(0, expected.length)
                        .mapToDouble(
                                i -> Math.hypot(spiked[2 * i] - clean[2 * i], spiked[2 * i + 1] - clean[2 * i + 1]))
                        .toArray())
                .containsExactly(expected, within(1e-5));
        assertThat(slice.frame(1).spikes()).isNotEqualTo(slice.spikes());
    }

    @ParameterizedTest
    @EnumSource
    void aBadFrameLeavesTheOthersAndTheTruthAlone(BadFrame kind) {
        SimulatedSlice sound = ideal.frames(2)
                .noise(0.01)
                .polarityPhase(PhaseError.AXIAL)
                .build()
                .slice(0);
        SimulatedSlice slice = ideal.badFrame(0, kind).build().slice(0);
        assertThat(Signals.floats(slice.frame(1).kSpace(arena)))
                .isEqualTo(Signals.floats(sound.frame(1).kSpace(arena)));
        assertThat(Signals.floats(calibration(slice))).isEqualTo(Signals.floats(calibration(sound)));
        assertThat(truth(slice)).isEqualTo(truth(sound));
        assertThat(slice.error(Signals.rootSumOfSquares(slice.kSpace(arena)))).isGreaterThan(0.5);
    }

    @Test
    void eachKindOfBadFrameHoldsWhatItsNameSays() {
        SimulatedSlice slice = ideal.frames(3)
                .badFrame(0, BadFrame.NOISE)
                .badFrame(1, BadFrame.NO_PHASE_ENCODING)
                .badFrame(2, BadFrame.DUMMY)
                .build()
                .slice(0);
        assertThat(Signals.floats(slice.kSpace(arena))).containsOnly(0);
        for (int line : new int[] {0, 5}) {
            assertThat(Signals.line(slice.frame(1).kSpace(arena), 1, line))
                    .containsExactly(Signals.line(plain.kSpace(arena), 1, SIZE / 2), within(1e-5f));
        }
        float[] dummy = Signals.rootSumOfSquares(slice.frame(2).kSpace(arena)).toArray(JAVA_FLOAT);
        assertThat(dummy[CENTRE] / truth(plain)[CENTRE]).isBetween(1.2f, 2.5f);
    }

    @Test
    void thePolarityPhaseChangesEvenlyAlongTheStack() {
        Scenario scenario = ideal.slices(5)
                .polarityPhase(PhaseError.DOUBLE_OBLIQUE)
                .phaseAlongStack(new PhaseError(1, 0, 0))
                .build();
        float[] lowest = scenario.slice(0).polarityPhase(arena).toArray(JAVA_FLOAT);
        float[] fourth = scenario.slice(3).polarityPhase(arena).toArray(JAVA_FLOAT);
        for (int pixel = 0; pixel < lowest.length; pixel++) {
            assertThat(fourth[pixel] - lowest[pixel]).isCloseTo(0.6f, within(1e-5f));
        }
    }

    @Test
    void withoutPhaseErrorsTheObjectAndTheNoiseStay() {
        Scenario sound = ideal.noise(0.01)
                .shots(2)
                .frames(2)
                .distortion(2)
                .calibration(CalibrationKind.DUAL_POLARITY)
                .build();
        SimulatedSlice cleared = ideal.polarityPhase(PhaseError.SEVERE)
                .phaseDrift(PhaseError.AXIAL)
                .phaseScatter(PhaseError.AXIAL)
                .phaseAlongStack(PhaseError.AXIAL)
                .calibrationMismatch(PhaseError.AXIAL)
                .breathing(1)
                .shotPhase(1)
                .build()
                .withoutPhaseErrors()
                .slice(0)
                .frame(1);
        assertThat(Signals.floats(cleared.kSpace(arena)))
                .isEqualTo(Signals.floats(sound.slice(0).frame(1).kSpace(arena)));
        assertThat(Signals.floats(calibration(cleared))).isEqualTo(Signals.floats(calibration(sound.slice(0))));
    }

    private SimulatedKSpace calibration(SimulatedSlice slice) {
        return slice.calibration(arena).getFirst();
    }

    private float[] truth(SimulatedSlice slice) {
        return slice.truth(arena).toArray(JAVA_FLOAT);
    }

    private static double betweenCoils(SimulatedKSpace kSpace, int pixel) {
        return Signals.angle(Signals.image(kSpace, 1), Signals.image(kSpace, 0), pixel);
    }

    private static double[] runningSums(float[] image, int size, int column) {
        double[] sums = IntStream.range(0, size)
                .mapToDouble(row -> image[row * size + column])
                .toArray();
        for (int row = 1; row < size; row++) {
            sums[row] += sums[row - 1];
        }
        return sums;
    }

    private static long rowOfShare(double[] sums, double share) {
        return Arrays.stream(sums)
                .filter(sum -> sum < share * sums[sums.length - 1])
                .count();
    }
}
