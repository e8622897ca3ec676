package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each parameter has the effect, the sign and the size that its documentation states. */
class PhysicsTest {
    private static final int SIZE = 32;
    private static final int CENTRE = SIZE / 2 * (SIZE + 1);

    private final Arena arena = Arena.ofAuto();
    private final ScenarioBuilder ideal =
            Scenario.builder().matrix(SIZE, SIZE).coils(2).noise(0).polarityPhase(PhaseError.NONE);

    @Test
    void aPolarityPhaseMakesTheGhost() {
        SimulatedSlice clean = ideal.build().slice(0);
        SimulatedSlice ghosted = ideal.polarityPhase(PhaseError.AXIAL).build().slice(0);
        assertThat(clean.error(Signals.rootSumOfSquares(clean.kSpace(arena)))).isLessThan(1e-5);
        assertThat(ghosted.error(Signals.rootSumOfSquares(ghosted.kSpace(arena))))
                .isGreaterThan(0.1);
    }

    @Test
    void anEchoShiftMovesTheReversedEchoUp() {
        SimulatedSlice slice =
                ideal.polarityPhase(new PhaseError(0, 3, 0)).build().slice(0);
        float[] forward = Signals.line(slice.navigators(arena), 0, 0);
        float[] reversed = Signals.line(slice.navigators(arena), 0, 1);
        assertThat(Arrays.copyOfRange(reversed, 6, 2 * SIZE))
                .containsExactly(Arrays.copyOf(forward, 2 * SIZE - 6), within(2e-5f));
    }

    @Test
    void thePolarityPhaseIsTheOneReportedAndDrifts() {
        SimulatedSlice slice = ideal.polarityPhase(new PhaseError(0.5, 0, 0.2))
                .phaseDrift(new PhaseError(0.1, 0, 0))
                .frames(4)
                .build()
                .slice(0)
                .frame(3);
        float[] reported = slice.polarityPhase(arena).toArray(JAVA_FLOAT);
        double[] forward = image(slice, 0, false);
        double[] reversed = image(slice, 0, true);
        int[] head = head(slice);
        for (int pixel : head) {
            assertThat(Signals.angle(reversed, forward, pixel)).isCloseTo(reported[pixel], within(1e-3));
        }
        double mean = Arrays.stream(head)
                .mapToDouble(pixel -> reported[pixel])
                .average()
                .orElseThrow();
        double variance = Arrays.stream(head)
                .mapToDouble(pixel -> Math.pow(reported[pixel] - mean, 2))
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(0.8, within(0.02));
        assertThat(Math.sqrt(variance)).isCloseTo(0.2, within(0.02));
    }

    @Test
    void breathingTurnsEachShotAndFrameButBothPolaritiesAlike() {
        SimulatedSlice slice = ideal.shots(2).frames(2).breathing(0.6).build().slice(0);
        double[] first = image(slice, 0, false);
        assertThat(Math.abs(Signals.angle(image(slice, 1, false), first, CENTRE)))
                .isGreaterThan(0.1);
        assertThat(Math.abs(Signals.angle(image(slice.frame(1), 0, false), first, CENTRE)))
                .isGreaterThan(0.1);
        assertThat(image(slice, 1, true)).isEqualTo(image(slice, 1, false));
    }

    @Test
    void frequencyDriftMovesTheImageAndShowsInTheNavigators() {
        SimulatedSlice slice =
                ideal.frequencyDrift(0.5).frames(5).build().slice(0).frame(4);
        float[] moved = Signals.rootSumOfSquares(slice.kSpace(arena)).toArray(JAVA_FLOAT);
        float[] truth = slice.truth(arena).toArray(JAVA_FLOAT);
        assertThat(Arrays.copyOfRange(moved, 2 * SIZE, moved.length))
                .containsExactly(Arrays.copyOf(truth, truth.length - 2 * SIZE), within(1e-4f));

        float[] first = Signals.line(slice.navigators(arena), 0, 0);
        float[] third = Signals.line(slice.navigators(arena), 0, 2);
        double turn = Signals.angle(
                new double[] {third[SIZE], third[SIZE + 1]}, new double[] {first[SIZE], first[SIZE + 1]}, 0);
        assertThat(turn).isCloseTo(2 * -Math.TAU * 2 / SIZE, within(1e-4));
    }

    @Test
    void activationBrightensItsPatchInEverySecondBlock() {
        SimulatedSlice slice = ideal.activation(0.02, 3).frames(7).build().slice(0);
        float[] rest = slice.truth(arena).toArray(JAVA_FLOAT);
        float[] mask = slice.activationMask(arena).toArray(JAVA_FLOAT);
        float[] active = Signals.rootSumOfSquares(slice.frame(3).kSpace(arena)).toArray(JAVA_FLOAT);

        assertThat(IntStream.range(0, 7).filter(slice.scenario()::isActive)).containsExactly(3, 4, 5);
        assertThat(Arrays.stream(head(slice)).filter(pixel -> mask[pixel] == 1)).hasSizeBetween(5, 30);
        for (int pixel : head(slice)) {
            assertThat(active[pixel] / rest[pixel]).isCloseTo(1 + 0.02f * mask[pixel], within(1e-3f));
        }
    }

    @Test
    void halfTheFieldOfViewIsEverySecondLine() {
        SimulatedKSpace loose = ideal.build().slice(0).kSpace(arena);
        SimulatedKSpace tight =
                ideal.matrix(SIZE, SIZE / 2).fieldOfView(0.5).build().slice(0).kSpace(arena);
        for (int line = 0; line < SIZE / 2; line++) {
            float[] expected = Signals.line(loose, 1, 2 * line);
            for (int i = 0; i < expected.length; i++) {
                expected[i] *= (float) Math.sqrt(2);
            }
            assertThat(Signals.line(tight, 1, line)).containsExactly(expected, within(2e-5f));
        }
    }

    @Test
    void coilsSeeOneObjectThroughTheirSensitivities() {
        SimulatedSlice slice = ideal.build().slice(0);
        float[] maps = slice.sensitivities(arena).toArray(JAVA_FLOAT);
        double[] firstMap =
                IntStream.range(0, maps.length / 2).mapToDouble(i -> maps[i]).toArray();
        double[] secondMap = IntStream.range(maps.length / 2, maps.length)
                .mapToDouble(i -> maps[i])
                .toArray();
        double[] first = Signals.image(slice.kSpace(arena), 0);
        double[] second = Signals.image(slice.kSpace(arena), 1);
        for (int pixel : head(slice)) {
            assertThat(Signals.angle(second, first, pixel))
                    .isCloseTo(Signals.angle(secondMap, firstMap, pixel), within(1e-3));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8, 64})
    void anyArraySeesTheWholeBrainAtAboutUnitBrightness(int coils) {
        float[] truth = ideal.coils(coils).build().slice(0).truth(arena).toArray(JAVA_FLOAT);
        for (int step : new int[] {0, -7, 7, -9 * SIZE, 9 * SIZE}) {
            assertThat(truth[CENTRE + step]).isBetween(0.15f, 1.6f);
        }
        assertThat(truth[0]).isZero();
    }

    @Test
    void theHeadNarrowsTowardsItsEnds() {
        Scenario scenario = ideal.slices(5).build();
        assertThat(head(scenario.slice(0)).length).isLessThan(head(scenario.slice(2)).length);
    }

    private double[] image(SimulatedSlice slice, int shot, boolean reversed) {
        return Signals.image(slice.completeKSpace(arena, shot, reversed), 0);
    }

    private int[] head(SimulatedSlice slice) {
        float[] truth = slice.truth(arena).toArray(JAVA_FLOAT);
        return IntStream.range(0, truth.length)
                .filter(pixel -> truth[pixel] > 0.1)
                .toArray();
    }
}
