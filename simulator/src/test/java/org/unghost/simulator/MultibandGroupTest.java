package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultibandGroupTest {
    private static final int SIZE = 24;

    private final Arena arena = Arena.ofAuto();
    private final ScenarioBuilder quiet =
            Scenario.builder().matrix(SIZE, SIZE).coils(2).noise(0);

    @ParameterizedTest
    @CsvSource({"2, 2, 1", "3, 1, 2", "4, 2.5, 2", "8, -3, 1"})
    void theScanIsTheSumOfItsBandsWithTheirBlips(int bands, double caipi, int acceleration) {
        Scenario scenario = quiet.multiband(bands)
                .caipi(caipi)
                .acceleration(acceleration)
                .slices(2 * bands)
                .shots(2)
                .shotPhase(1)
                .partialFourier(0.75)
                .ramps(Ramps.TYPICAL)
                .frames(2)
                .build();
        MultibandGroup group = scenario.multibandGroup(1).frame(1);
        float[] scan = Signals.floats(group.kSpace(arena));
        float[] expected = new float[scan.length];
        float[] navigators = new float[Signals.floats(group.navigators(arena)).length];
        for (int band = 0; band < bands; band++) {
            SimulatedSlice slice = scenario.slice(1 + 2 * band).frame(1);
            float[] alone = Signals.floats(slice.kSpace(arena));
            for (int i = 0; i < alone.length; i += 2) {
                int ky = i / 2 / scenario.samples() % SIZE - SIZE / 2;
                double angle = -Math.TAU * band * ky / (caipi * acceleration);
                expected[i] += (float) (alone[i] * Math.cos(angle) - alone[i + 1] * Math.sin(angle));
                expected[i + 1] += (float) (alone[i] * Math.sin(angle) + alone[i + 1] * Math.cos(angle));
            }
            float[] own = Signals.floats(slice.navigators(arena));
            for (int i = 0; i < own.length; i++) {
                navigators[i] += own[i];
            }
        }
        assertThat(scan).containsExactly(expected, within(1e-4f));
        assertThat(Signals.floats(group.navigators(arena))).containsExactly(navigators, within(1e-4f));
    }

    @Test
    void oneBandIsThePlainSlice() {
        Scenario scenario = quiet.noise(0.01).slices(3).spikes(1, 1).build();
        assertThat(Signals.floats(scenario.multibandGroup(2).kSpace(arena)))
                .isEqualTo(Signals.floats(scenario.slice(2).kSpace(arena)));
    }

    @Test
    void theNoiseIsThatOfOneSlice() {
        float[] clean =
                Signals.floats(quiet.multiband(4).build().multibandGroup(0).kSpace(arena));
        float[] noisy =
                Signals.floats(quiet.noise(0.1).build().multibandGroup(0).kSpace(arena));
        assertThat(Signals.distance(noisy, clean) / Math.sqrt(clean.length / 2.0))
                .isCloseTo(0.1, within(0.005));
    }

    @Test
    void calibrationAndTruthAreUnshiftedAndTheReferenceIsShiftedOnRequest() {
        MultibandGroup group = quiet.multiband(2)
                .caipi(3)
                .polarityPhase(PhaseError.NONE)
                .build()
                .multibandGroup(0);
        SimulatedSlice upper = group.bands().get(1);
        assertThat(upper.error(Signals.rootSumOfSquares(upper.calibration(arena).getFirst())))
                .isLessThan(1e-5);
        assertThat(upper.error(Signals.rootSumOfSquares(group.singleBandReference(arena, 1, false))))
                .isLessThan(1e-5);
        float[] truth = upper.truth(arena).toArray(JAVA_FLOAT);
        float[] blipped = Signals.rootSumOfSquares(group.singleBandReference(arena, 1, true))
                .toArray(JAVA_FLOAT);
        for (int pixel = 0; pixel < truth.length; pixel++) {
            assertThat(blipped[(pixel + SIZE * SIZE / 3) % truth.length]).isCloseTo(truth[pixel], within(1e-4f));
        }
    }

    @Test
    void theReferenceHasTheScansGhostAndSamplingAndNoneOfItsFaults() {
        SimulatedSlice sound = quiet.multiband(2).acceleration(2).build().slice(1);
        MultibandGroup group = quiet.shotPhase(2)
                .badFrame(0, BadFrame.DUMMY)
                .jerk(0, 5, 1)
                .build()
                .multibandGroup(0);
        assertThat(Signals.floats(group.singleBandReference(arena, 1, false)))
                .containsExactly(Signals.floats(sound.kSpace(arena)), within(1e-5f));
    }

    @Test
    void eachBandHasItsOwnPhase() {
        MultibandGroup group = quiet.multiband(8)
                .polarityPhase(new PhaseError(1, 0, 0))
                .phaseScatter(new PhaseError(0.4, 0, 0))
                .build()
                .multibandGroup(0);
        assertThat(group.bands().stream().map(band -> band.polarityPhase(arena).getAtIndex(JAVA_FLOAT, 0)))
                .doesNotHaveDuplicates()
                .allSatisfy(offset -> assertThat(offset).isBetween(0.6f, 1.4f));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8, 32})
    void theCoilsTellBandsApartWithoutAShift(int coils) {
        List<SimulatedSlice> bands =
                quiet.coils(coils).multiband(2).build().multibandGroup(0).bands();
        float[] lower = bands.get(0).sensitivities(arena).toArray(JAVA_FLOAT);
        float[] upper = bands.get(1).sensitivities(arena).toArray(JAVA_FLOAT);
        double re = 0;
        double im = 0;
        double lowerEnergy = 0;
        double upperEnergy = 0;
        for (int i = SIZE * (SIZE + 1); i < lower.length; i += 2 * SIZE * SIZE) {
            re += lower[i] * upper[i] + lower[i + 1] * upper[i + 1];
            im += lower[i] * upper[i + 1] - lower[i + 1] * upper[i];
            lowerEnergy += lower[i] * lower[i] + lower[i + 1] * lower[i + 1];
            upperEnergy += upper[i] * upper[i] + upper[i + 1] * upper[i + 1];
        }
        double gFactorAtTheCentre = 1 / Math.sqrt(1 - (re * re + im * im) / (lowerEnergy * upperEnergy));
        assertThat(gFactorAtTheCentre).isLessThan(1.6);
    }

    @Test
    void anActivationCanLieInOneBand() {
        MultibandGroup rest = quiet.multiband(3)
                .slices(6)
                .frames(2)
                .activation(0.02, 1)
                .activatedBand(1)
                .build()
                .multibandGroup(1);
        assertThat(IntStream.range(0, 3)
                        .filter(band -> rest.bands()
                                        .get(band)
                                        .error(rest.frame(1).bands().get(band).truth(arena))
                                > 1e-5))
                .containsExactly(1);
        assertThat(rest.bands().get(0).activationMask(arena).toArray(JAVA_FLOAT))
                .containsOnly(0);
        assertThat(Signals.distance(Signals.floats(rest.frame(1).kSpace(arena)), Signals.floats(rest.kSpace(arena))))
                .isGreaterThan(0.01);
    }
}
