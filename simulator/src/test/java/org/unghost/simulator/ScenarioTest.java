package org.unghost.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScenarioTest {
    private final Arena arena = Arena.ofAuto();

    @Test
    void dealsLinesToShotsAndThenPolarities() {
        Scenario scenario = Scenario.builder()
                .matrix(8, 16)
                .acceleration(2)
                .shots(2)
                .partialFourier(0.75)
                .build();
        assertThat(scenario.acquiredLines()).containsExactly(4, 6, 8, 10, 12, 14);
        assertThat(scenario.acquiredLines(0, false)).containsExactly(4, 12);
        assertThat(scenario.acquiredLines(1, false)).containsExactly(6, 14);
        assertThat(scenario.acquiredLines(0, true)).containsExactly(8);
        assertThat(scenario.toBuilder().lineOffset(1).build().acquiredLines()).containsExactly(5, 7, 9, 11, 13, 15);
    }

    @Test
    void placesRampSamplesByTheGradientsArea() {
        // Samples at 2.5, 4.5, 6.5 and 8.5 of a triangle of area 5; the window covers an area of 4.75.
        Scenario scenario = Scenario.builder()
                .matrix(2, 4)
                .ramps(new Ramps(5, 0, 5, 1.5, 8, 2))
                .build();
        double scale = 2 / 4.75;
        assertThat(scenario.readoutFrequencies(false))
                .containsExactly(
                        new double[] {-1.875 * scale, -0.475 * scale, 1.275 * scale, 2.275 * scale}, within(1e-12));
        assertThat(scenario.readoutFrequencies(true))
                .containsExactly(
                        new double[] {-2.275 * scale, -1.275 * scale, 0.475 * scale, 1.875 * scale}, within(1e-12));
    }

    @Test
    void isUntouchedByItsBuilders() {
        ScenarioBuilder builder = Scenario.builder().coils(3);
        Scenario scenario = builder.build();
        builder.coils(5);
        scenario.toBuilder().coils(7);
        assertThat(scenario.coils()).isEqualTo(3);
    }

    @ParameterizedTest
    @EnumSource
    void theSeedAloneDecidesTheData(Preset preset) {
        Scenario scenario = preset.builder().matrix(16, 16).seed(5).build();
        int last = scenario.frames() - 1;
        float[] data = Signals.floats(scenario.slice(0).frame(last).kSpace(arena));

        SimulatedSlice again = scenario.toBuilder().build().slice(0).frame(last);
        again.calibration(arena);
        assertThat(Signals.floats(again.kSpace(arena))).isEqualTo(data);
        SimulatedSlice other = scenario.toBuilder().seed(6).build().slice(0).frame(last);
        assertThat(Signals.distance(Signals.floats(other.kSpace(arena)), data)).isGreaterThan(1);
    }

    @Test
    void namesWhatIsOutOfRange() {
        var failure = assertThatIllegalArgumentException();
        failure.isThrownBy(() -> Scenario.builder().coils(65))
                .withMessage("the number of coils must be from 1 to 64, not 65");
        failure.isThrownBy(() -> Scenario.builder().noise(Double.NaN)).withMessageContaining("noise");
        failure.isThrownBy(() -> new PhaseError(0, Double.NaN, 0)).withMessageContaining("echo shift");
        failure.isThrownBy(() -> new Ramps(10, 10, 10, 5, 26, 2)).withMessageContaining("duration");
        failure.isThrownBy(() ->
                        Scenario.builder().matrix(8, 8).acceleration(3).shots(2).build())
                .withMessageContaining("both polarities");

        Scenario scenario = Scenario.builder().matrix(4, 4).build();
        failure.isThrownBy(() -> scenario.slice(0).error(arena.allocate(12)));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> scenario.slice(1));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> scenario.slice(0).frame(1));
    }
}
