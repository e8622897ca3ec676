package org.unghost.jmh.sweep;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Locale;
import org.unghost.Calibration;
import org.unghost.Corrector;
import org.unghost.Output;
import org.unghost.Result;
import org.unghost.Series;
import org.unghost.UnghostException;
import org.unghost.simulator.Scenario;

/**
 * What became of a scan.
 *
 * @param error against the truth, with no scale fitted
 * @param warnings those of the result, or a refusal
 */
record Outcome(Draw draw, double error, boolean wrong, double misfit, List<String> warnings) {
    private static final double TOLERATED = 0.05;

    /** An image is wrong with more than 5% of error, and more than twice that of the same scan without any fault. */
    static Outcome of(Draw draw, Corrector corrector) {
        Outcome own = correct(draw, draw.scenario(), draw.mistake(), corrector);
        boolean wrong = own.error > TOLERATED
                && own.error > 2 * correct(draw, draw.scenario().withoutPhaseErrors(), Mistake.NONE, corrector).error;
        return new Outcome(draw, own.error, wrong, own.misfit, own.warnings);
    }

    private static Outcome correct(Draw draw, Scenario scenario, Mistake mistake, Corrector corrector) {
        try (Arena arena = Arena.ofConfined()) {
            Input input = Input.of(scenario, Draw.SLICES / 2, mistake, arena);
            MemorySegment image = arena.allocate(JAVA_FLOAT, corrector.imageFloats(input.slice()));
            try (Calibration calibration =
                            input.calibration().map(corrector::calibrate).orElse(null);
                    Series series = calibration == null ? corrector.series() : corrector.series(calibration)) {
                Result result = series.correct(input.slice(), Output.to(image));
                double error = input.slice().rows() == scenario.rows()
                        ? scenario.slice(Draw.SLICES / 2).error(image)
                        : 1;
                return new Outcome(draw, error, false, result.misfit(), result.warnings());
            }
        } catch (UnghostException e) {
            return new Outcome(draw, 1, false, 0, List.of(String.valueOf(e.getMessage())));
        }
    }

    boolean isSilentlyWrong() {
        return wrong && warnings.isEmpty();
    }

    boolean isWarnedThoughRight() {
        return !wrong && !warnings.isEmpty();
    }

    /** A warning about a scan that is misdescribed is true, however its image came out. */
    boolean isFalseAlarm() {
        return isWarnedThoughRight() && draw.mistake() == Mistake.NONE;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "seed=%d %s error=%.3f wrong=%b misfit=%.2f %s",
                draw.seed(),
                draw.description(),
                error,
                wrong,
                misfit,
                String.join(" ", warnings));
    }
}
