package org.unghost;

import java.util.Objects;

/**
 * One lobe of the readout gradient and the time in which it is sampled. All times share one unit, usually microseconds.
 *
 * @param shape how the gradient rises and falls
 * @param rampUp the time it takes to rise
 * @param flatTop the time it stays at its peak
 * @param rampDown the time it takes to fall
 * @param delay the time from the start of the rise to the start of sampling
 * @param duration the time that all samples of a line take
 */
public record Ramps(Shape shape, double rampUp, double flatTop, double rampDown, double delay, double duration) {
    /** Headers round their times, so sampling may seem to outlast the lobe by this share. */
    private static final double ROUNDING = 0.01;

    /** How a gradient rises and falls. */
    public enum Shape {
        /** In straight lines. */
        TRAPEZOID,
        /** In quarters of a sine wave. */
        SINUSOID
    }

    /** Checks that the samples lie within the lobe. */
    public Ramps {
        Objects.requireNonNull(shape);
        double lobe = rampUp + flatTop + rampDown;
        if (!(rampUp >= 0 && flatTop >= 0 && rampDown >= 0 && delay >= 0 && duration > 0 && Double.isFinite(lobe))) {
            throw new InvalidScanException("ramp times must be finite and not negative, and sampling must take time");
        }
        if (delay + duration > lobe * (1 + ROUNDING) || delay >= lobe) {
            throw new InvalidScanException("sampling ends at " + (float) (delay + duration)
                    + ", after the readout gradient does at " + (float) lobe + "; check the ramp times and their unit");
        }
    }

    /** The gradient's integral up to a time, for a peak of 1. */
    double area(double time) {
        if (time < rampUp) {
            return rampArea(time, rampUp);
        }
        if (time <= rampUp + flatTop) {
            return plateauArea(time);
        }
        return totalArea() - rampArea(rampUp + flatTop + rampDown - time, rampDown);
    }

    /** The straight line that {@link #area} follows on the flat top. */
    double plateauArea(double time) {
        return rampArea(rampUp, rampUp) + time - rampUp;
    }

    double totalArea() {
        return rampArea(rampUp, rampUp) + flatTop + rampArea(rampDown, rampDown);
    }

    private double rampArea(double time, double ramp) {
        if (time <= 0 || ramp == 0) {
            return 0;
        }
        return switch (shape) {
            case TRAPEZOID -> time * time / (2 * ramp);
            case SINUSOID -> 2 * ramp / Math.PI * (1 - Math.cos(Math.PI / 2 * time / ramp));
        };
    }
}
