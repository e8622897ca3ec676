package org.unghost.simulator;

import java.util.random.RandomGenerator;

/**
 * The field's error in one slice, as the distance by which it moves an EPI image along the phase encoding. It is a
 * function of the place in the image, so an image is drawn by looking up where each pixel's signal came from.
 */
final class OffResonance {
    private static final double RIPPLE = 0.1;
    private static final double BUMP_WIDTH = 0.1;
    private static final double STEP = 1e-4;

    /** The phase that a local field has added by the echo, for each pixel of displacement. */
    private static final double RADIANS_PER_PIXEL = 0.8;

    private final double offset;
    private final double peak;
    private final double rowHeight;
    private final Place cavity;
    private final Waves ripples;

    /** Both sizes are in pixels. */
    OffResonance(RandomGenerator random, Grid grid, double offset, double peak) {
        this.offset = offset;
        this.peak = peak;
        rowHeight = grid.rowHeight();
        cavity = new Place(random.nextDouble(-0.4, 0.4), random.nextBoolean() ? 0.55 : -0.55);
        ripples = new Waves(random, 6, 0.4, 1.2);
    }

    /** The y from which the signal at a place of the image comes. */
    double source(double x, double y) {
        return y - rowHeight * (offset + local(x, y));
    }

    /** Signal piles up where the image is squeezed, and thins out where it is stretched. */
    double density(double x, double y) {
        return Math.max(0, 1 - rowHeight * (local(x, y + STEP) - local(x, y - STEP)) / (2 * STEP));
    }

    double phase(double x, double y) {
        return RADIANS_PER_PIXEL * local(x, y);
    }

    /** No signal moves by more pixels than this. */
    double reach() {
        return Math.abs(offset) + 1.5 * Math.abs(peak);
    }

    private double local(double x, double y) {
        if (peak == 0) {
            return 0;
        }
        double bump = Math.exp(-(Math.pow(x - cavity.x(), 2) + Math.pow(y - cavity.y(), 2)) / BUMP_WIDTH);
        return peak * (bump + RIPPLE * (1 - bump) * ripples.at(x, y));
    }
}
