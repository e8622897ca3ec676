package org.unghost.solver.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.unghost.CalibrationScan;
import org.unghost.Combination;
import org.unghost.Corrector;
import org.unghost.Engine;
import org.unghost.EpiSlice;
import org.unghost.Method;
import org.unghost.Polarity;
import org.unghost.Settings;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.Fixtures;

class MethodMemoryTest {
    /** The pool refuses to grow past its budget, so a correction that succeeds has kept to its estimate. */
    @Property
    void everyMethodFitsIntoItsEstimate(@ForAll Method method, @ForAll Engine engine) {
        SimulatedSlice slice = Scenario.builder()
                .matrix(40, 40)
                .coils(4)
                .partialFourier(0.75)
                .build()
                .slice(0);
        Settings settings = Settings.builder()
                .method(method)
                .engine(engine)
                .combination(Combination.ADAPTIVE)
                .iterations(1)
                .threads(2)
                .build();
        EpiSlice input = Fixtures.slice(slice)
                .withNavigators(
                        Fixtures.kSpace(slice.navigators(Fixtures.HEAP)),
                        List.of(Polarity.FORWARD, Polarity.REVERSE, Polarity.FORWARD));
        CalibrationScan scan = Fixtures.calibrationScan(slice).orElseThrow();
        long budget = MemoryEstimate.of(input, false, settings) + MemoryEstimate.of(scan, settings);
        try (Corrector corrector =
                Corrector.open(settings.toBuilder().memoryBudget(budget).build())) {
            assertThat(Fixtures.correct(corrector, input, Optional.of(scan))
                            .result()
                            .method())
                    .isEqualTo(method);
        }
    }
}
