package org.unghost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.unghost.solver.Fixtures.HEAP;

import java.lang.foreign.MemorySegment;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.unghost.simulator.CalibrationKind;
import org.unghost.simulator.PhaseError;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.Fixtures;
import org.unghost.solver.Fixtures.Corrected;

/** The methods other than the default, against the simulator's truth. */
class MethodsTest {
    private static final List<Polarity> THREE_LINES = List.of(Polarity.FORWARD, Polarity.REVERSE, Polarity.FORWARD);

    private static ScenarioBuilder scan() {
        return Scenario.builder().matrix(48, 48).coils(8).noise(0.002).polarityPhase(PhaseError.DOUBLE_OBLIQUE);
    }

    private static Settings.Builder using(Method method) {
        return Settings.builder().method(method);
    }

    private static Corrected correct(Settings.Builder settings, SimulatedSlice slice) {
        return correct(settings, slice, Fixtures.calibrationScan(slice));
    }

    private static Corrected correct(Settings.Builder settings, SimulatedSlice slice, Optional<CalibrationScan> scan) {
        try (Corrector corrector = Corrector.open(settings.build())) {
            EpiSlice input = Fixtures.slice(slice).withNavigators(Fixtures.kSpace(slice.navigators(HEAP)), THREE_LINES);
            return Fixtures.correct(corrector, input, scan);
        }
    }

    private static double error(Settings.Builder settings, SimulatedSlice slice) {
        return slice.error(correct(settings, slice).image());
    }

    private static Optional<CalibrationScan> trueMaps(SimulatedSlice slice) {
        Scenario scenario = slice.scenario();
        return Optional.of(new CalibrationScan.Maps(
                slice.sensitivities(HEAP), scenario.columns(), scenario.rows(), scenario.coils()));
    }

    @Example
    void theMethodsRankAsTheTheorySays() {
        SimulatedSlice slice = scan().acceleration(3).build().slice(0);
        Map<Method, Double> errors = new EnumMap<>(Method.class);
        for (Method method : Method.values()) {
            errors.put(method, error(using(method), slice));
        }
        double nonconvex = errors.get(Method.SENSE_LORAKS);
        assertThat(nonconvex).as("%s", errors).isLessThan(0.06);
        for (Method convex : List.of(Method.SENSE_LORAKS_CONVEX, Method.MUSSELS)) {
            assertThat(errors.get(convex)).as("%s", errors).isBetween(2 * nonconvex, errors.get(Method.SENSE));
        }
        assertThat(errors.get(Method.DPG)).as("%s", errors).isLessThan(errors.get(Method.LINEAR));
        assertThat(errors.get(Method.NAVIGATOR)).as("%s", errors).isLessThan(errors.get(Method.NONE) / 2);
        assertThat(errors.get(Method.LORAKS)).isGreaterThan(0.4);
        assertThat(errors.get(Method.ALOHA)).isGreaterThan(0.4);
    }

    @Property
    void everyMethodTakesOddSizesShotsAndPartialFourier(@ForAll Method method) {
        SimulatedSlice slice = scan().matrix(31, 35)
                .coils(6)
                .shots(2)
                .partialFourier(0.75)
                .build()
                .slice(0);
        boolean constrained = method != Method.LORAKS && method != Method.ALOHA && method != Method.NONE;
        assertThat(error(using(method), slice)).isLessThan(constrained ? 0.25 : 1.2);
    }

    @Example
    void alohaStaysAtZeroFillingAndSaysWhy() {
        SimulatedSlice slice = scan().coils(2).build().slice(0);
        Corrected aloha = correct(using(Method.ALOHA).iterations(5).tolerance(0), slice);
        Corrected zeroFilled = correct(using(Method.ALOHA).iterations(0), slice);
        assertThat(Fixtures.distance(aloha.image(), zeroFilled.image())).isLessThan(1e-3);
        assertThat(aloha.result().warnings()).anyMatch(warning -> warning.contains("ill-posed"));
    }

    @Example
    void senseLoraksGivesOneImageOnBothEngines() {
        SimulatedSlice slice = scan().matrix(32, 32).coils(4).build().slice(0);
        Corrected fast = correct(using(Method.SENSE_LORAKS), slice);
        Corrected reference = correct(using(Method.SENSE_LORAKS).engine(Engine.REFERENCE), slice);
        assertThat(reference.result().rank()).isEqualTo(fast.result().rank());
        assertThat(Fixtures.distance(reference.image(), fast.image())).isLessThan(0.01);
    }

    @Example
    void oneChannelIsConstrainedByItsSupport() {
        SimulatedSlice slice =
                scan().coils(1).polarityPhase(PhaseError.AXIAL).build().slice(0);
        assertThat(error(using(Method.SENSE_LORAKS), slice)).isLessThan(error(using(Method.NONE), slice) / 3);
    }

    @Example
    void givenMapsServeEveryMethodThatConstrains() {
        SimulatedSlice slice = scan().matrix(48, 46).acceleration(2).build().slice(0);
        for (Method method : List.of(Method.SENSE, Method.SENSE_LORAKS, Method.AC_LORAKS)) {
            assertThat(slice.error(
                            correct(using(method), slice, trueMaps(slice)).image()))
                    .as("%s", method)
                    .isLessThan(method == Method.SENSE ? 0.12 : 0.04);
        }
    }

    @Example
    void unusableMapsAreRefused() {
        SimulatedSlice slice = scan().build().slice(0);
        assertThatThrownBy(() -> correct(
                        using(Method.SENSE),
                        slice,
                        trueMaps(scan().matrix(32, 32).build().slice(0))))
                .isInstanceOf(InvalidScanException.class)
                .hasMessageContaining("the maps are 32 x 32 but the image is 48 x 48");
        CalibrationScan zeros = new CalibrationScan.Maps(Fixtures.floats(2 * 48 * 48 * 8), 48, 48, 8);
        assertThatThrownBy(() -> correct(using(Method.SENSE), slice, Optional.of(zeros)))
                .hasMessageContaining("zero throughout");
    }

    @Example
    void dualPolarityGrappaFollowsItsCalibrationAndNotTheScan() {
        ScenarioBuilder matched = scan().acceleration(2);
        double error = error(using(Method.DPG), matched.build().slice(0));
        assertThat(error).isLessThan(0.05);
        SimulatedSlice mismatched =
                matched.calibrationMismatch(new PhaseError(0, 0, 0.5)).build().slice(0);
        assertThat(error(using(Method.DPG), mismatched)).isGreaterThan(2 * error);
    }

    @Example
    void navigatorsMeasureALinearPhase() {
        SimulatedSlice slice = scan().polarityPhase(new PhaseError(-2, 3.4, 0))
                .calibration(CalibrationKind.NONE)
                .build()
                .slice(0);
        Corrected corrected = correct(using(Method.NAVIGATOR), slice);
        assertThat(corrected.result().polarityOffset()).isCloseTo(-2, within(0.02));
        assertThat(Math.abs(corrected.result().echoShift())).isCloseTo(3.4, within(0.02));
        assertThat(slice.error(corrected.image())).isLessThan(0.02);
    }

    @Example
    void methodsThatOnlyMergeKeepEveryCoil() {
        SimulatedSlice slice = scan().coils(24).noise(0.01).build().slice(0);
        for (Method method : List.of(Method.LINEAR, Method.NAVIGATOR, Method.NONE)) {
            assertThat(correct(using(method), slice).result().virtualCoils()).isEqualTo(24);
        }
    }

    @Example
    void aMethodSaysWhatItLacks() {
        SimulatedSlice cartesian =
                scan().calibration(CalibrationKind.CARTESIAN).build().slice(0);
        assertLacks(() -> correct(using(Method.DPG), cartesian), "both polarities, but this one lacks them");
        assertLacks(
                () -> correct(using(Method.DPG), cartesian, Optional.empty()), "both polarities, but there is none");
        assertLacks(() -> Fixtures.correct(using(Method.NAVIGATOR).build(), cartesian), "no navigator echoes");
        SimulatedSlice accelerated = scan().acceleration(2).build().slice(0);
        assertLacks(() -> correct(using(Method.SENSE), accelerated, Optional.empty()), "no calibration data");
    }

    private static void assertLacks(Runnable correction, String what) {
        assertThatThrownBy(correction::run)
                .isInstanceOf(MissingDataException.class)
                .hasMessageContaining(what);
    }

    @Example
    void thePapersSettingsApplyWhereNothingElseIsSet() {
        SimulatedSlice slice = scan().polarityPhase(PhaseError.AXIAL).build().slice(0);
        for (Method method : List.of(Method.AC_LORAKS, Method.SENSE_LORAKS)) {
            Corrected paper = correct(using(method).paper(true), slice);
            assertThat(paper.result().weight()).isEqualTo(1e-3);
            assertThat(paper.result().echoShift()).isZero();
            assertThat(paper.result().rank())
                    .isNotEqualTo(correct(using(method), slice).result().rank());
            assertThat(slice.error(paper.image())).isLessThan(0.05);
        }
        Result given = correct(using(Method.AC_LORAKS).paper(true).weight(0.5).rank(40), slice)
                .result();
        assertThat(given.weight()).isEqualTo(0.5);
        assertThat(given.rank()).isEqualTo(40);
    }

    @Example
    void aSettingWithoutEffectIsPointedOut() {
        SimulatedSlice slice = scan().matrix(32, 32).build().slice(0);
        assertThat(correct(using(Method.MUSSELS).rank(9).weight(1e-4), slice)
                        .result()
                        .warnings())
                .containsExactly("A rank has no effect with this method.");
        assertThat(correct(using(Method.NONE).radius(3).iterations(2).align(false), slice)
                        .result()
                        .warnings())
                .hasSize(3);
    }

    @Example
    void synthesisedCoilImagesAreThoseThatAreCombined() {
        SimulatedSlice slice = scan().build().slice(0);
        for (Method method : List.of(Method.DPG, Method.SENSE_LORAKS)) {
            MemorySegment combined = correct(using(method), slice).image();
            float[] coilImages =
                    correct(using(method).combination(Combination.NONE), slice).floats();
            float[] rootSum = new float[2 * 48 * 48];
            for (int i = 0; i < coilImages.length; i++) {
                int pixel = i % rootSum.length / 2;
                rootSum[2 * pixel] = (float) Math.hypot(rootSum[2 * pixel], coilImages[i] / Math.sqrt(2));
            }
            assertThat(Fixtures.distance(MemorySegment.ofArray(rootSum), combined))
                    .isLessThan(1e-4);
        }
    }
}
