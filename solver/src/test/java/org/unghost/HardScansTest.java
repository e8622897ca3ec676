package org.unghost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unghost.simulator.CalibrationKind;
import org.unghost.simulator.Contrast;
import org.unghost.simulator.Phantom;
import org.unghost.simulator.PhaseError;
import org.unghost.simulator.Preset;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.Fixtures;
import org.unghost.solver.Fixtures.Corrected;

/** Diffusion, calibrations that do not fit, and strong phases, against the simulator's truth. */
class HardScansTest {
    private static ScenarioBuilder scan() {
        return Scenario.builder()
                .coils(16)
                .noise(0.002)
                .polarityPhase(PhaseError.DOUBLE_OBLIQUE)
                .calibration(CalibrationKind.CARTESIAN)
                .calibrationContrast(Contrast.T1);
    }

    private static double error(Method method, SimulatedSlice slice) {
        return slice.error(Fixtures.correct(Settings.builder().method(method).build(), slice)
                .image());
    }

    @ParameterizedTest
    @CsvSource({
        "2, 2, 1, 0.002, 0.02",
        "3, 1, 0.75, 0.002, 0.03",
        "4, 1, 1, 0.002, 0.04",
        "4, 1, 1, 0.03, 0.04",
        "8, 1, 1, 0.002, 0.095"
    })
    void shotPhasesOfSeveralRadiansCostLittle(
            int shots, int acceleration, double partialFourier, double noise, double cost) {
        ScenarioBuilder scan = scan().shots(shots)
                .acceleration(acceleration)
                .partialFourier(partialFourier)
                .noise(noise);
        double without = error(Method.AC_LORAKS, scan.build().slice(0));
        assertThat(error(Method.AC_LORAKS, scan.shotPhase(1.5).build().slice(0)))
                .isLessThan(1.2 * without + cost);
    }

    @Test
    void everyFrameOfADiffusionRunHasItsOwnShotPhases() {
        SimulatedSlice first = scan().shots(3).shotPhase(1.5).frames(3).build().slice(0);
        try (Corrector corrector = Corrector.open(Settings.defaults());
                Calibration calibration =
                        corrector.calibrate(Fixtures.calibrationScan(first).orElseThrow());
                Series series = corrector.series(calibration)) {
            for (int frame = 0; frame < 3; frame++) {
                MemorySegment image = Fixtures.floats(2 * 64 * 64);
                Result result = series.correct(Fixtures.slice(first.frame(frame)), Output.to(image));
                assertThat(first.frame(frame).error(image)).isLessThan(0.03);
                assertThat(result.iterations()).isPositive();
            }
        }
    }

    /** They start at the last frame's orders and with its curvature. With so little noise, a fit that ends early shows. */
    @Test
    void laterFramesOfADiffusionRunAreAsGoodAsLoneOnesOnAnyThreads() {
        SimulatedSlice first =
                scan().coils(8).shots(4).shotPhase(1.2).frames(5).build().slice(0);
        List<MemorySegment> images = run(first, 1);
        assertThat(run(first, 3))
                .zipSatisfy(
                        images, (one, other) -> assertThat(one.mismatch(other)).isEqualTo(-1));
        double later = 0;
        double lone = 0;
        for (int frame = 1; frame < images.size(); frame++) {
            later += first.frame(frame).error(images.get(frame));
            lone += error(Method.AC_LORAKS, first.frame(frame));
        }
        assertThat(later).isLessThan(1.08 * lone);
    }

    private static List<MemorySegment> run(SimulatedSlice first, int threads) {
        try (Corrector corrector =
                        Corrector.open(Settings.builder().threads(threads).build());
                Calibration calibration =
                        corrector.calibrate(Fixtures.calibrationScan(first).orElseThrow());
                Series series = corrector.series(calibration)) {
            List<MemorySegment> images = new ArrayList<>();
            for (int frame = 0; frame < first.scenario().frames(); frame++) {
                images.add(Fixtures.floats(2 * 64 * 64));
                series.correct(Fixtures.slice(first.frame(frame)), Output.to(images.getLast()));
            }
            return images;
        }
    }

    /** The rough phases explain far more than constants here, and yet a fit from them ends worse. */
    @Test
    void breathingShotsOfAUniformPhantomCostLittle() {
        double breathing = 0;
        double still = 0;
        for (long seed = 0; seed < 6; seed++) {
            ScenarioBuilder scan = Scenario.builder()
                    .seed(seed)
                    .matrix(48, 48)
                    .phantom(Phantom.BLOCK)
                    .coils(8)
                    .shots(4)
                    .noise(0.013)
                    .calibration(CalibrationKind.DUAL_POLARITY);
            still += error(Method.AC_LORAKS, scan.build().slice(0));
            breathing += error(Method.AC_LORAKS, scan.breathing(0.4).build().slice(0));
        }
        assertThat(breathing).isLessThan(1.5 * still);
    }

    @Test
    void manyShotsOfOneCoilAreTiedTogether() {
        SimulatedSlice slice = Scenario.builder()
                .coils(1)
                .shots(8)
                .breathing(0.1)
                .noise(0.002)
                .calibration(CalibrationKind.NONE)
                .build()
                .slice(0);
        assertThat(error(Method.AC_LORAKS, slice))
                .isLessThan(1.05 * error(Method.LINEAR, slice))
                .isLessThan(error(Method.NONE, slice) / 2);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, -3.5", "2, 1, 0", "2, 1, 1.3", "2, 1, -6.4", "3, 1, 6", "1, 4, 4.5"})
    void aDisplacedCalibrationIsFoundAndTheImageStaysWithTheScan(int acceleration, int shots, double pixels) {
        ScenarioBuilder scan = scan().acceleration(acceleration).shots(shots);
        double without = error(Method.AC_LORAKS, scan.build().slice(0));
        SimulatedSlice slice = scan.frequencyOffset(pixels).build().slice(0);
        Corrected corrected = Fixtures.correct(Settings.defaults(), slice);

        assertThat(corrected.result().displacement()).isCloseTo(pixels, within(0.4));
        assertThat(slice.error(corrected.image())).isLessThan(without + 0.015);
    }

    @Test
    void aCalibrationIsRefinedWhereItDoesNotFitAndOnlyThere() {
        ScenarioBuilder scan = scan().acceleration(2);
        assertThat(Fixtures.correct(Settings.defaults(), scan.build().slice(0))
                        .result()
                        .calibrationRefined())
                .isFalse();

        SimulatedSlice fat = scan.fat(0.6, 7).build().slice(0);
        Corrected corrected = Fixtures.correct(Settings.defaults(), fat);
        assertThat(corrected.result().calibrationRefined()).isTrue();
        assertThat(fat.error(corrected.image())).isLessThan(0.7 * error(Method.LINEAR, fat));
    }

    @Test
    void localDistortionDoesNotBendThePhase() {
        SimulatedSlice slice = scan().acceleration(3).distortion(3).build().slice(0);
        assertThat(error(Method.AC_LORAKS, slice)).isLessThan(0.5 * error(Method.LINEAR, slice));
    }

    @Test
    void aSeriesFollowsAHeadThatTurns() {
        SimulatedSlice first =
                scan().acceleration(2).frames(7).headTurn(1).build().slice(0);
        try (Corrector corrector = Corrector.open(Settings.defaults());
                Calibration calibration =
                        corrector.calibrate(Fixtures.calibrationScan(first).orElseThrow());
                Series series = corrector.series(calibration)) {
            for (int frame = 0; frame < 7; frame++) {
                MemorySegment image = Fixtures.floats(2 * 64 * 64);
                series.correct(Fixtures.slice(first.frame(frame)), Output.to(image));
                assertThat(first.frame(frame).error(image))
                        .as("frame %d", frame)
                        .isLessThan(0.04);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aStrongPhaseNeedsNoCalibrationScan(long seed) {
        SimulatedSlice slice = Preset.UNCALIBRATED
                .builder()
                .matrix(64, 64)
                .coils(12)
                .noise(0.002)
                .seed(seed)
                .build()
                .slice(0);
        assertThat(error(Method.AC_LORAKS, slice)).isLessThan(0.25 * error(Method.LINEAR, slice));
    }

    @Test
    void anObjectThatFoldsOverIsNoWorseThanWithALinearPhase() {
        SimulatedSlice slice = Preset.TIGHT_FOV
                .builder()
                .matrix(64, 64)
                .acceleration(4)
                .build()
                .slice(0);
        assertThat(error(Method.AC_LORAKS, slice)).isLessThan(1.05 * error(Method.LINEAR, slice));
    }

    /** One shot alone is then accelerated eightfold, so its first estimate is mostly noise. */
    @Test
    void furtherRoundsFindShotsThatCanHardlyBeUnfoldedAlone() {
        SimulatedSlice slice = scan().calibrationContrast(Contrast.T2)
                .noise(0.005)
                .shots(8)
                .shotPhase(1.5)
                .seed(2)
                .build()
                .slice(0);
        assertThat(error(Method.AC_LORAKS, slice)).isLessThan(0.06);
    }
}
