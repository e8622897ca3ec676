package org.unghost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unghost.simulator.CalibrationKind;
import org.unghost.simulator.GradientError;
import org.unghost.simulator.PhaseError;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.Fixtures;
import org.unghost.solver.Fixtures.Corrected;

/** Scans whose ghost comes from the hardware, against the same scans under a perfect gradient. */
class GradientFitTest {
    private static final Settings UNFITTED =
            Settings.builder().fitTrajectory(false).build();

    private static ScenarioBuilder onRamps() {
        return Scenario.builder()
                .matrix(48, 48)
                .noise(0.002)
                .calibration(CalibrationKind.CARTESIAN)
                .ramps(org.unghost.simulator.Ramps.TYPICAL)
                .evolution(45, 30)
                .polarityPhase(new PhaseError(0.3, 0, 0.1));
    }

    private static Corrected correct(Settings settings, SimulatedSlice simulated) {
        try (Corrector corrector = Corrector.open(settings)) {
            EpiSlice slice = simulated.scenario().ramps().isPresent()
                    ? Fixtures.rampSampled(simulated)
                    : Fixtures.slice(simulated);
            return Fixtures.correct(corrector, slice, Fixtures.calibrationScan(simulated));
        }
    }

    private static double error(Settings settings, ScenarioBuilder scenario) {
        SimulatedSlice simulated = scenario.build().slice(0);
        return simulated.error(correct(settings, simulated).image());
    }

    @ParameterizedTest
    @CsvSource({"8, 2, CARTESIAN, 5", "8, 1, NONE, -5", "1, 1, NONE, 5"})
    void aFaultyGradientCostsNextToNothing(int coils, int acceleration, CalibrationKind calibration, double delay) {
        ScenarioBuilder scenario =
                onRamps().coils(coils).acceleration(acceleration).calibration(calibration);
        double ideal = error(UNFITTED, scenario);
        scenario.gradientError(new GradientError(delay, 0.08, 0.15));
        double unfitted = error(UNFITTED, scenario);
        assertThat(unfitted).isGreaterThan(1.5 * ideal);
        assertThat(error(Settings.defaults(), scenario) - ideal).isLessThan(0.3 * (unfitted - ideal));
    }

    /** Lines that still hold the gradient's errors make a calibration that accepts their ghost. */
    @ParameterizedTest
    @ValueSource(longs = {3, 5, 6})
    void aScansOwnCalibrationIsFreedOfTheGradientsErrors(long seed) {
        ScenarioBuilder scenario = onRamps().seed(seed).coils(8).calibration(CalibrationKind.NONE);
        double ideal = error(UNFITTED, scenario);
        scenario.gradientError(new GradientError(5, 0.08, 0.15));
        assertThat(error(Settings.defaults(), scenario)).isLessThan(1.3 * ideal);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3, 4})
    void theDelayIsReportedInMicroseconds(double delay) {
        Result result = correct(
                        Settings.defaults(),
                        onRamps()
                                .gradientError(new GradientError(delay, 0, 0))
                                .build()
                                .slice(0))
                .result();
        assertThat(result.gradientDelay()).isCloseTo(delay, withinPercentage(25));
        assertThat(result.settling()).isLessThan(0.1);
    }

    @Test
    void theOffsetAlongTheTrainIsFittedInRegriddedLinesToo() {
        ScenarioBuilder scenario =
                Scenario.builder().matrix(48, 48).noise(0.002).acceleration(2);
        double ideal = error(UNFITTED, scenario);
        SimulatedSlice simulated =
                scenario.gradientError(new GradientError(0, 0, 0.3)).build().slice(0);
        Corrected fitted = correct(Settings.defaults(), simulated);
        assertThat(error(UNFITTED, scenario)).isGreaterThan(1.3 * ideal);
        assertThat(simulated.error(fitted.image())).isLessThan(1.1 * ideal);
        assertThat(fitted.result().settling()).isBetween(0.1, 0.6);
        assertThat(fitted.result().gradientDelay()).isZero();
    }

    @Test
    void eachShotsFrequencyIsFitted() {
        ScenarioBuilder scenario =
                Scenario.builder().matrix(48, 48).noise(0.002).shots(3).breathing(0.3);
        double ideal = error(UNFITTED, scenario);
        assertThat(error(UNFITTED, scenario.shotFrequency(0.3))).isGreaterThan(2 * ideal);
        assertThat(error(Settings.defaults(), scenario)).isLessThan(1.3 * ideal);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.005, 0.05})
    void aTermThatTheDataDoesNotSupportChangesNoBit(double noise) {
        SimulatedSlice simulated =
                Scenario.builder().matrix(48, 48).noise(noise).shots(2).build().slice(0);
        assertThat(correct(Settings.defaults(), simulated).floats())
                .isEqualTo(correct(UNFITTED, simulated).floats());
    }

    @Test
    void laterFramesKeepTheFitAndTheUncorrectedImageHasNone() {
        SimulatedSlice first = onRamps()
                .calibration(CalibrationKind.NONE)
                .gradientError(GradientError.TYPICAL)
                .frames(2)
                .build()
                .slice(0);
        float[][] images = new float[2][2 * 48 * 48];
        MemorySegment[] uncorrected = {Fixtures.floats(48 * 48), Fixtures.floats(48 * 48)};
        try (Corrector corrector = Corrector.open(Settings.defaults());
                Series series = corrector.series()) {
            Result[] results = new Result[2];
            Arrays.setAll(
                    results,
                    frame -> series.correct(
                            Fixtures.rampSampled(first.frame(frame)),
                            Output.to(images[frame]).withUncorrected(uncorrected[frame])));
            assertThat(results[1].gradientDelay())
                    .isEqualTo(results[0].gradientDelay())
                    .isNotZero();
        }
        assertThat(first.error(MemorySegment.ofArray(images[1])))
                .isLessThan(1.1 * first.error(MemorySegment.ofArray(images[0])));
        assertThat(first.error(uncorrected[1])).isCloseTo(first.error(uncorrected[0]), withinPercentage(1));
    }
}
