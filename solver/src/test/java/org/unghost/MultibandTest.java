package org.unghost;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.unghost.solver.Fixtures.HEAP;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unghost.simulator.MultibandGroup;
import org.unghost.simulator.Preset;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.solver.Fixtures;

/** Slices that are excited together, through the library. */
class MultibandTest {
    private static final int SIZE = 48;

    private static ScenarioBuilder scan(int bands, double caipi) {
        return Preset.MULTIBAND
                .builder()
                .matrix(SIZE, SIZE)
                .coils(24)
                .noise(0.002)
                .multiband(bands)
                .caipi(caipi)
                .calibrationLines(24);
    }

    /** A group in the library's types, with its calibrations. */
    private record Prepared(MultibandGroup group, EpiSlice slice, List<Band> bands) {
        static Prepared of(Scenario scenario, Corrector corrector) {
            MultibandGroup group = scenario.multibandGroup(0);
            EpiSlice slice = EpiSlice.of(Fixtures.kSpace(group.kSpace(HEAP)), Fixtures.sampling(scenario));
            List<Calibration> calibrations = group.bands().stream()
                    .map(band ->
                            corrector.calibrate(Fixtures.calibrationScan(band).orElseThrow()))
                    .toList();
            return new Prepared(group, slice, Band.blipped(calibrations, scenario.caipi(), slice.sampling()));
        }

        List<MemorySegment> correct(Corrector corrector) {
            List<MemorySegment> images = bands.stream()
                    .map(_ -> Fixtures.floats(corrector.imageFloats(slice)))
                    .toList();
            assertThat(corrector.correct(
                            slice, bands, images.stream().map(Output::to).toList()))
                    .hasSameSizeAs(bands);
            return images;
        }

        double worstError(Corrector corrector) {
            List<MemorySegment> images = correct(corrector);
            return IntStream.range(0, images.size())
                    .mapToDouble(band -> group.bands().get(band).error(images.get(band)))
                    .max()
                    .orElseThrow();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2, 1, 1, 1, 1, 0.03",
        "2, -2.5, 2, 1, 1, 0.03",
        "3, 3, 1, 1, 0.75, 0.09",
        "2, 2, 1, 2, 1, 0.03",
        "5, 3, 1, 1, 1, 0.04"
    })
    void everyBandComesOutInItsPlaceWithoutItsGhost(
            int bands, double caipi, int acceleration, int shots, double partialFourier, double limit) {
        Scenario scenario = scan(bands, caipi)
                .acceleration(acceleration)
                .shots(shots)
                .shotPhase(shots - 1)
                .partialFourier(partialFourier)
                .build();
        try (Corrector corrector = Corrector.open(Settings.defaults())) {
            Prepared prepared = Prepared.of(scenario, corrector);
            double linear = prepared.worstError(corrector.withSettings(
                    Settings.builder().method(Method.LINEAR).build()));
            assertThat(prepared.worstError(corrector)).isLessThan(limit).isLessThan(0.7 * linear);
        }
    }

    @Test
    void oneBandIsASingleSlice() {
        Scenario scenario = scan(1, 1).acceleration(2).build();
        try (Corrector corrector = Corrector.open(Settings.defaults())) {
            Prepared prepared = Prepared.of(scenario, corrector);
            MemorySegment alone = Fixtures.floats(2 * SIZE * SIZE);
            corrector.correct(prepared.slice, prepared.bands.getFirst().calibration(), Output.to(alone));
            assertThat(prepared.correct(corrector).getFirst().toArray(JAVA_FLOAT))
                    .isEqualTo(alone.toArray(JAVA_FLOAT));
        }
    }

    @Test
    void threadsDoNotChangeTheBands() {
        List<float[]> lastBands = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            try (Corrector corrector =
                    Corrector.open(Settings.builder().threads(threads).build())) {
                lastBands.add(Prepared.of(scan(3, 2).build(), corrector)
                        .correct(corrector)
                        .getLast()
                        .toArray(JAVA_FLOAT));
            }
        }
        assertThat(lastBands.get(1)).isEqualTo(lastBands.get(0));
    }

    @Test
    void anyBandsMonitorCancelsAndTheSeriesGoesOn() {
        try (Corrector corrector = Corrector.open(Settings.defaults())) {
            Prepared prepared = Prepared.of(scan(2, 2).build(), corrector);
            MemorySegment image = Fixtures.floats(2 * SIZE * SIZE);
            Output other = Output.to(Fixtures.floats(2 * SIZE * SIZE));
            AtomicInteger checks = new AtomicInteger();
            Monitor impatient = new Monitor() {
                @Override
                public boolean isCancelled() {
                    return checks.incrementAndGet() > 20;
                }
            };
            try (MultibandSeries series = corrector.multibandSeries(prepared.bands)) {
                assertThatThrownBy(() ->
                                series.correct(prepared.slice, List.of(Output.to(image), other.withMonitor(impatient))))
                        .isInstanceOf(CancelledException.class);
                assertThat(image.toArray(JAVA_FLOAT)).containsOnly(0);

                series.correct(prepared.slice, List.of(Output.to(image), other));
                assertThat(image.toArray(JAVA_FLOAT))
                        .isEqualTo(prepared.correct(corrector).getFirst().toArray(JAVA_FLOAT));
            }
        }
    }

    @Test
    void whatCannotWorkIsRefused() {
        try (Corrector corrector = Corrector.open(Settings.defaults())) {
            Prepared prepared = Prepared.of(scan(2, 2).build(), corrector);
            assertThatThrownBy(() -> prepared.correct(corrector.withSettings(
                            Settings.builder().method(Method.MUSSELS).build())))
                    .isInstanceOf(InvalidScanException.class)
                    .hasMessageContaining("mussels cannot separate the bands");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> corrector.correct(
                            prepared.slice, prepared.bands, List.of(Output.to(new float[2 * SIZE * SIZE]))))
                    .withMessageContaining("2 bands");
            prepared.bands.getLast().calibration().close();
            assertThatIllegalStateException().isThrownBy(() -> prepared.correct(corrector));
        }
    }
}
