package org.unghost.simulator;

import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;

/**
 * A smooth 2D phase of unit RMS over the head, from which a 1D linear fit removes nothing. It mixes the low-order terms
 * of cross-axis eddy currents and concomitant fields with ripples and a local bump, which no low-order polynomial has.
 */
final class PhaseShape {
    private static final int QUADRATURE_STEPS = 8;

    private final double tilt;
    private final double twist;
    private final double curvature;
    private final Waves ripples;
    private final double mean;
    private final double slope;
    private final double rms;

    PhaseShape(RandomGenerator random) {
        tilt = coefficient(random);
        twist = 2 * coefficient(random);
        curvature = 1.5 * coefficient(random);
        ripples = new Waves(random, 4, 0.7, 1.5);
        mean = meanOverHead(this::raw);
        slope = meanOverHead((x, y) -> x * raw(x, y)) / meanOverHead((x, _) -> x * x);
        rms = Math.sqrt(meanOverHead((x, y) -> Math.pow(residual(x, y), 2)));
    }

    double at(double x, double y) {
        return residual(x, y) / rms;
    }

    private double residual(double x, double y) {
        return raw(x, y) - mean - slope * x;
    }

    private double raw(double x, double y) {
        return tilt * y
                + twist * x * y
                + curvature * (x * x - 0.6 * y * y)
                + 0.15 * ripples.at(x, y)
                + 0.5 * Anatomy.nearSinus(x, y);
    }

    private static double coefficient(RandomGenerator random) {
        return random.nextDouble(0.5, 1) * (random.nextBoolean() ? 1 : -1);
    }

    private static double meanOverHead(DoubleBinaryOperator field) {
        double sum = 0;
        int count = 0;
        for (int i = -QUADRATURE_STEPS; i <= QUADRATURE_STEPS; i++) {
            for (int j = -QUADRATURE_STEPS; j <= QUADRATURE_STEPS; j++) {
                if (Math.hypot(i, j) <= QUADRATURE_STEPS) {
                    sum += field.applyAsDouble(
                            Anatomy.HALF_WIDTH * i / QUADRATURE_STEPS, Anatomy.HALF_LENGTH * j / QUADRATURE_STEPS);
                    count++;
                }
            }
        }
        return sum / count;
    }
}
