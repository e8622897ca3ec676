package org.unghost.cli.study;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.unghost.Calibration;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.Method;
import org.unghost.MissingDataException;
import org.unghost.Output;
import org.unghost.Result;
import org.unghost.Settings;
import org.unghost.scan.picture.Plane;
import org.unghost.solver.study.Measures;

/**
 * Runs methods on trials, with otherwise equal settings.
 *
 * @param wantsPhase whether to keep a phase picture, for which each method also completes k-space
 */
public record Contest(Corrector corrector, List<Method> methods, boolean wantsPhase) {
    public Round run(Trial trial) {
        // This run also warms up the JVM, which would otherwise count against the first method.
        float[] image = new float[2 * pixels(trial)];
        correct(Settings.defaults(), trial, Output.to(image));
        float[] guide = trial.truth().orElseGet(() -> magnitude(image));
        return new Round(
                trial.scan(),
                trial.acceleration(),
                plane(guide, trial),
                trial.truth().isPresent(),
                methods.stream().map(method -> enter(method, trial, guide)).toList());
    }

    private Round.Entry enter(Method method, Trial trial, float[] guide) {
        EpiSlice slice = trial.slice();
        float[] image = new float[2 * pixels(trial)];
        int channels = 2 * slice.sampling().shots() * slice.kSpace().coils();
        float[] kSpace = new float[wantsPhase ? Math.multiplyExact(channels, image.length) : 0];
        Output output = wantsPhase ? Output.to(image).withKSpace(MemorySegment.ofArray(kSpace)) : Output.to(image);
        long start = System.nanoTime();
        Result result;
        try {
            result = correct(corrector.settings().toBuilder().method(method).build(), trial, output);
        } catch (MissingDataException e) {
            return new Round.Entry(method, Optional.empty(), List.of(String.valueOf(e.getMessage())));
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        float[] magnitude = magnitude(image);
        Round.Score score = new Round.Score(
                plane(magnitude, trial),
                wantsPhase ? Optional.of(plane(Measures.coilPhase(slice, kSpace), trial)) : Optional.empty(),
                trial.truth().isPresent()
                        ? OptionalDouble.of(Measures.error(magnitude, guide))
                        : OptionalDouble.empty(),
                Measures.ghostLevel(magnitude, guide, slice.columns(), trial.aliases()),
                seconds);
        return new Round.Entry(method, Optional.of(score), result.warnings());
    }

    /** Each method calibrates anew, so that none profits from another's work. */
    private Result correct(Settings settings, Trial trial, Output output) {
        Corrector view = corrector.withSettings(settings);
        if (trial.calibration().isEmpty()) {
            return view.correct(trial.slice(), output);
        }
        try (Calibration calibration = view.calibrate(trial.calibration().get())) {
            return view.correct(trial.slice(), calibration, output);
        }
    }

    private static int pixels(Trial trial) {
        return trial.slice().columns() * trial.slice().rows();
    }

    private static float[] magnitude(float[] complex) {
        float[] magnitude = new float[complex.length / 2];
        for (int pixel = 0; pixel < magnitude.length; pixel++) {
            magnitude[pixel] = (float) Math.hypot(complex[2 * pixel], complex[2 * pixel + 1]);
        }
        return magnitude;
    }

    private static Plane plane(float[] values, Trial trial) {
        return new Plane(trial.slice().columns(), trial.slice().rows(), pixel -> values[pixel]);
    }
}
