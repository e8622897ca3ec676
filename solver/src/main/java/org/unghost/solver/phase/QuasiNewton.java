package org.unghost.solver.phase;

import java.util.Arrays;

/** BFGS for a few unknowns of like scale. It keeps the curvature it has learnt for the next, similar problem. */
final class QuasiNewton {
    /** A smooth function that also writes its gradient. */
    @FunctionalInterface
    interface Objective {
        double evaluate(double[] point, double[] gradient);
    }

    /** Where the search ended. */
    static final class Minimum {
        final double[] point;
        final double value;

        Minimum(double[] point, double value) {
            this.point = point;
            this.value = value;
        }
    }

    private static final int MOST_STEPS = 60;
    private static final int MOST_BACKTRACKS = 8;
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final double FIRST_STEP = 0.1;
    private static final double LONGEST_STEP = 0.4;

    private final int size;
    private final double[][] inverseHessian;
    private boolean learnt;

    QuasiNewton(int size) {
        this.size = size;
        inverseHessian = new double[size][size];
    }

    /** Descends from the origin until the next step would be shorter than {@code tolerance}. */
    Minimum minimise(Objective objective, double tolerance) {
        double[] point = new double[size];
        double[] gradient = new double[size];
        double value = objective.evaluate(point, gradient);
        for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
            double[] step = proposeStep(gradient);
            if (!(norm(step) >= tolerance)) {
                // Too short to be worth checking, but free, and it keeps a slow drift from being followed in jerks.
                return new Minimum(norm(step) > 0 ? sum(point, 1, step) : point, value);
            }
            double[] nextGradient = new double[size];
            double next = objective.evaluate(sum(point, 1, step), nextGradient);
            for (int tries = 0; !(next <= value + SUFFICIENT_DECREASE * dot(gradient, step)); tries++) {
                if (tries == MOST_BACKTRACKS || norm(step) < tolerance) {
                    return new Minimum(point, value);
                }
                double slope = dot(gradient, step);
                double parabola = -slope / (2 * (next - value - slope));
                scale(step, parabola > 0.1 ? Math.min(parabola, 0.5) : 0.1);
                next = objective.evaluate(sum(point, 1, step), nextGradient);
            }
            learn(step, sum(nextGradient, -1, gradient));
            point = sum(point, 1, step);
            gradient = nextGradient;
            value = next;
        }
        return new Minimum(point, value);
    }

    private double[] proposeStep(double[] gradient) {
        double[] step = learnt ? applyInverseHessian(gradient) : gradient.clone();
        double length = norm(step);
        scale(step, length > 0 ? -(learnt ? Math.min(LONGEST_STEP, length) : FIRST_STEP) / length : 0);
        return step;
    }

    private void learn(double[] step, double[] change) {
        double curvature = dot(step, change);
        if (!(curvature > 0)) {
            learnt = false;
            return;
        }
        if (!learnt) {
            for (int i = 0; i < size; i++) {
                Arrays.fill(inverseHessian[i], 0);
                inverseHessian[i][i] = dot(step, step) / curvature;
            }
            learnt = true;
        }
        double[] predicted = applyInverseHessian(change);
        double gain = 1 + dot(change, predicted) / curvature;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                inverseHessian[i][j] +=
                        (gain * step[i] * step[j] - predicted[i] * step[j] - step[i] * predicted[j]) / curvature;
            }
        }
    }

    private double[] applyInverseHessian(double[] vector) {
        double[] product = new double[size];
        Arrays.setAll(product, i -> dot(inverseHessian[i], vector));
        return product;
    }

    private static double[] sum(double[] a, double factor, double[] b) {
        double[] sum = new double[a.length];
        Arrays.setAll(sum, i -> a[i] + factor * b[i]);
        return sum;
    }

    private static void scale(double[] vector, double factor) {
        Arrays.setAll(vector, i -> factor * vector[i]);
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static double norm(double[] vector) {
        return Math.sqrt(dot(vector, vector));
    }
}
