package org.unghost.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.data.Offset;

/** What is recorded, against the complete k-space and the truth. */
class AcquisitionTest {
    private static final Offset<Float> ROUNDING = within(2e-5f);

    private final Arena arena = Arena.ofAuto();

    @Property(tries = 25)
    void linesComeFromTheKSpaceOfTheirShotAndPolarity(@ForAll Random random) {
        Scenario scenario = Scenario.builder()
                .matrix(random.nextInt(5, 14), random.nextInt(33, 42))
                .coils(random.nextInt(1, 4))
                .acceleration(random.nextInt(1, 7))
                .shots(random.nextInt(1, 3))
                .partialFourier(random.nextDouble(0.75, 1))
                .fieldOfView(random.nextDouble(0.5, 1))
                .breathing(0.5)
                .noise(0)
                .seed(random.nextLong())
                .build();
        SimulatedSlice slice = scenario.slice(0);
        SimulatedKSpace scan = slice.kSpace(arena);
        int coil = scenario.coils() - 1;

        for (int group = 0; group < 2 * scenario.shots(); group++) {
            SimulatedKSpace complete = slice.completeKSpace(arena, group / 2, group % 2 == 1);
            assertThat(slice.error(Signals.rootSumOfSquares(complete))).isLessThan(1e-5);
            for (int line : scenario.acquiredLines(group / 2, group % 2 == 1)) {
                assertThat(Signals.line(scan, coil, line))
                        .containsExactly(Signals.line(complete, coil, line), ROUNDING);
            }
        }
        for (int line = 0; line < scenario.rows(); line++) {
            if (Arrays.binarySearch(scenario.acquiredLines(), line) < 0) {
                assertThat(Signals.line(scan, coil, line)).containsOnly(0);
            }
        }
    }

    @Example
    void rampSamplesInterpolateTheCartesianOnes() {
        Scenario scenario = quiet().ramps(new Ramps(100, 200, 100, 20, 340, 2)).build();
        SimulatedSlice slice = scenario.slice(0);
        int columns = scenario.columns();
        int centre = columns / 2;
        for (boolean reversed : List.of(false, true)) {
            int line = scenario.acquiredLines(0, reversed)[4];
            float[] cartesian = Signals.line(slice.completeKSpace(arena, 0, reversed), 1, line);
            double[] frequencies = scenario.readoutFrequencies(reversed);
            float[] expected = new float[2 * frequencies.length];
            for (int i = 0; i < expected.length; i++) {
                for (int k = 0; k < columns; k++) {
                    // The Dirichlet kernel, which is real for an odd size.
                    double offset = Math.PI * (frequencies[i / 2] - (k - centre));
                    expected[i] += (float)
                            (cartesian[2 * k + i % 2] * Math.sin(offset) / (columns * Math.sin(offset / columns)));
                }
            }
            assertThat(Signals.line(slice.kSpace(arena), 1, line)).containsExactly(expected, ROUNDING);
        }
    }

    @Example
    void navigatorsAreTheCentreLineInAlternatingPolarity() {
        SimulatedSlice slice = quiet().build().slice(0);
        for (int echo = 0; echo < 3; echo++) {
            float[] centre = Signals.line(slice.completeKSpace(arena, 0, echo == 1), 1, 9);
            assertThat(Signals.line(slice.navigators(arena), 1, echo)).containsExactly(centre, ROUNDING);
        }
    }

    @Example
    void dualPolarityCalibrationHasTheScansPhaseUnlessMismatched() {
        SimulatedSlice slice = quiet().calibrationLines(6).build().slice(0);
        SimulatedSlice mismatched = quiet().calibrationLines(6)
                .calibrationMismatch(new PhaseError(0, 0, 0.5))
                .build()
                .slice(0);
        for (int polarity = 0; polarity < 2; polarity++) {
            float[] centre = Signals.line(slice.completeKSpace(arena, 0, polarity == 1), 0, 9);
            assertThat(Signals.line(slice.calibration(arena).get(polarity), 0, 3))
                    .containsExactly(centre, ROUNDING);
            assertThat(Signals.distance(
                            Signals.line(mismatched.calibration(arena).get(polarity), 0, 3), centre))
                    .isGreaterThan(0.1);
        }
        assertThat(Signals.floats(mismatched.kSpace(arena))).isEqualTo(Signals.floats(slice.kSpace(arena)));
    }

    @Example
    void cartesianCalibrationHasNeitherGhostNorRamps() {
        SimulatedSlice slice = quiet().calibration(CalibrationKind.CARTESIAN)
                .ramps(Ramps.TYPICAL)
                .build()
                .slice(0);
        assertThat(slice.calibration(arena)).hasSize(1);
        assertThat(slice.error(Signals.rootSumOfSquares(slice.calibration(arena).getFirst())))
                .isLessThan(1e-5);
        assertThat(quiet().calibration(CalibrationKind.NONE).build().slice(0).calibration(arena))
                .isEmpty();
    }

    @Example
    void noiseHasTheStatedSizeAndIsNewInEachFrame() {
        ScenarioBuilder builder = quiet().coils(16).frames(2);
        float[] clean = Signals.floats(builder.build().slice(0).kSpace(arena));
        SimulatedSlice slice = builder.noise(0.1).build().slice(0);
        float[] noisy = Signals.floats(slice.kSpace(arena));
        double expected = 0.1 * Math.sqrt(clean.length / 2.0);

        assertThat(Signals.distance(noisy, clean)).isCloseTo(expected, withinPercentage(3));
        assertThat(Signals.distance(noisy, Signals.floats(slice.frame(1).kSpace(arena))))
                .isCloseTo(Math.sqrt(2) * expected, withinPercentage(3));
    }

    private static ScenarioBuilder quiet() {
        return Scenario.builder().matrix(15, 19).coils(2).noise(0);
    }
}
