package org.unghost.pipeline;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.unghost.Calibration;
import org.unghost.CalibrationScan;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.KSpace;
import org.unghost.Output;
import org.unghost.Readout;
import org.unghost.Settings;
import org.unghost.pipeline.source.SampleGrid;

/**
 * What one band is calibrated from.
 *
 * @param calibration its calibration scan, if it has one
 * @param reference its single-band reference without blips, which then calibrates it. Where that is accelerated, the
 *     calibration scan unfolds it.
 * @param shift as in {@link org.unghost.Band}
 */
public record BandScans(Optional<CalibrationScan> calibration, Optional<EpiSlice> reference, double shift) {
    /** The central lines of an unfolded reference that are kept. Those further out add nothing about the coils. */
    private static final int UNFOLDED_LINES = 48;

    /** A slice that is excited alone. */
    public static BandScans alone(Optional<CalibrationScan> calibration) {
        return new BandScans(calibration, Optional.empty(), 0);
    }

    /** Learns the band's coils, if there is a scan of them. The caller closes the result. */
    public Optional<Calibration> calibrate(Corrector corrector) {
        if (reference.isEmpty()) {
            return calibration.map(corrector::calibrate);
        }
        if (reference.get().sampling().acceleration() == 1) {
            return Optional.of(corrector.calibrate(new CalibrationScan.Epi(reference.get())));
        }
        try (Arena arena = Arena.ofConfined()) {
            return calibration.map(lines -> corrector.calibrate(unfolded(reference.get(), lines, corrector, arena)));
        }
    }

    /** The default method unfolds it, whichever the run uses, so that all methods start from the same calibration. */
    private static CalibrationScan unfolded(
            EpiSlice reference, CalibrationScan lines, Corrector corrector, Arena memory) {
        Corrector automatic = corrector.withSettings(Settings.defaults());
        int coils = reference.kSpace().coils();
        long gridBytes = 2L * Float.BYTES * reference.columns() * reference.rows() * coils;
        MemorySegment completed = memory.allocate(2L * reference.sampling().shots() * gridBytes, Long.BYTES);
        Output output = Output.to(memory.allocate(JAVA_FLOAT, automatic.imageFloats(reference)));
        try (Calibration coarse = automatic.calibrate(lines)) {
            var _ = automatic.correct(reference, coarse, output.withKSpace(completed));
        }
        int centre = reference.rows() / 2;
        int[] acquired = reference.sampling().acquiredLines();
        int[] central = IntStream.rangeClosed(acquired[0], acquired[acquired.length - 1])
                .filter(line -> Math.abs(line + 0.5 - centre) < UNFOLDED_LINES / 2.0)
                .toArray();
        IntFunction<KSpace> polarity = index -> {
            KSpace block = new SampleGrid(
                            completed.asSlice(index * gridBytes), reference.columns(), reference.rows(), coils)
                    .moved(central, line -> line - centre + UNFOLDED_LINES / 2, UNFOLDED_LINES, memory)
                    .view(Readout.cartesian(reference.columns()));
            return reference.kSpace().noise().map(block::withNoise).orElse(block);
        };
        return new CalibrationScan.DualPolarity(polarity.apply(0), polarity.apply(1));
    }
}
