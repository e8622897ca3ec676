package org.unghost.solver.estimate;

import java.util.ArrayList;
import java.util.List;

/** Limited-memory BFGS for unknowns of like scale. It keeps the curvature it has learnt for the next, similar problem. */
final class QuasiNewton {
    /** A smooth function that also writes its gradient. */
    @FunctionalInterface
    interface Function {
        double evaluate(double[] point, double[] gradient);
    }

    /** The value at the end, by how much it fell, and how far that took. */
    record Outcome(double value, double gain, double distance) {}

    /** A step, and by how much the gradient changed over it. */
    private static final class Lesson {
        final double[] step;
        final double[] change;
        final double curvature;

        Lesson(double[] step, double[] change) {
            this.step = step;
            this.change = change;
            curvature = dot(step, change);
        }
    }

    private static final int MOST_STEPS = 60;
    private static final int MOST_BACKTRACKS = 8;
    private static final int MOST_LESSONS = 24;
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final double FIRST_STEP = 0.1;
    private static final double LONGEST_STEP = 0.4;

    private final int size;
    private final double unit;
    private final List<Lesson> lessons = new ArrayList<>();

    /** Steps and tolerances are lengths in multiples of {@code unit}. */
    QuasiNewton(int size, double unit) {
        this.size = size;
        this.unit = unit;
    }

    /** Descends from {@code point} until the next step would be shorter than {@code tolerance}, and writes the end there. */
    Outcome minimise(Function function, double[] point, double tolerance) {
        double[] gradient = new double[size];
        double first = function.evaluate(point, gradient);
        double value = first;
        for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
            double[] step = proposeStep(gradient);
            if (!(length(step) >= tolerance)) {
                // Too short to be worth checking, but free, and it keeps a slow drift from being followed in jerks.
                add(1, length(step) > 0 ? step : new double[size], point);
                break;
            }
            double[] nextGradient = new double[size];
            double next = function.evaluate(sum(point, 1, step), nextGradient);
            for (int tries = 0; !(next <= value + SUFFICIENT_DECREASE * dot(gradient, step)); tries++) {
                if (tries == MOST_BACKTRACKS || length(step) < tolerance) {
                    return new Outcome(value, first - value, length(point));
                }
                double slope = dot(gradient, step);
                double parabola = -slope / (2 * (next - value - slope));
                scale(step, parabola > 0.1 ? Math.min(parabola, 0.5) : 0.1);
                next = function.evaluate(sum(point, 1, step), nextGradient);
            }
            learn(new Lesson(step, sum(nextGradient, -1, gradient)));
            add(1, step, point);
            gradient = nextGradient;
            value = next;
        }
        return new Outcome(value, first - value, length(point));
    }

    private double[] proposeStep(double[] gradient) {
        double[] step = lessons.isEmpty() ? gradient.clone() : applyInverseHessian(gradient);
        double length = length(step);
        scale(step, length > 0 ? -(lessons.isEmpty() ? FIRST_STEP : Math.min(LONGEST_STEP, length)) / length : 0);
        return step;
    }

    private void learn(Lesson lesson) {
        if (!(lesson.curvature > 0)) {
            lessons.clear();
            return;
        }
        if (lessons.size() == MOST_LESSONS) {
            lessons.removeFirst();
        }
        lessons.add(lesson);
    }

    private double[] applyInverseHessian(double[] vector) {
        double[] result = vector.clone();
        double[] shares = new double[lessons.size()];
        for (int i = shares.length - 1; i >= 0; i--) {
            shares[i] = dot(lessons.get(i).step, result) / lessons.get(i).curvature;
            add(-shares[i], lessons.get(i).change, result);
        }
        Lesson last = lessons.getLast();
        scale(result, last.curvature / dot(last.change, last.change));
        for (int i = 0; i < shares.length; i++) {
            add(shares[i] - dot(lessons.get(i).change, result) / lessons.get(i).curvature, lessons.get(i).step, result);
        }
        return result;
    }

    private static double[] sum(double[] a, double factor, double[] b) {
        double[] sum = a.clone();
        add(factor, b, sum);
        return sum;
    }

    private static void add(double factor, double[] term, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }

    private static void scale(double[] vector, double factor) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= factor;
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private double length(double[] vector) {
        return Math.sqrt(dot(vector, vector)) / unit;
    }
}
