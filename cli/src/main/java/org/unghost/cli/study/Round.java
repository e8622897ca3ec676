package org.unghost.cli.study;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.unghost.Method;
import org.unghost.scan.picture.Plane;

/**
 * What the methods made of one trial.
 *
 * @param guide the truth where it is known, and otherwise the default method's image
 */
public record Round(String scan, int acceleration, Plane guide, boolean knowsTruth, List<Entry> entries) {
    /**
     * One method's outcome.
     *
     * @param score nothing where the method lacks what it needs
     * @param notes its warnings, or what it lacks
     */
    public record Entry(Method method, Optional<Score> score, List<String> notes) {}

    /**
     * An image and its figures, as shares.
     *
     * @param phase of the strongest coil in the first shot's forward image, if it was asked for
     * @param seconds for the calibration and the correction
     */
    public record Score(
            Plane magnitude, Optional<Plane> phase, OptionalDouble error, OptionalDouble ghost, double seconds) {
        /** The error, or the ghost level where there is no truth. */
        OptionalDouble figure() {
            return error.isPresent() ? error : ghost;
        }
    }

    public String title() {
        return scan + ", R=" + acceleration;
    }

    String measure() {
        return knowsTruth ? "NRMSE" : "ghost level";
    }
}
