package org.unghost.simulator;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The phase errors at one slice position, as maps of radians in {@code [row][column]}. */
final class Phases {
    /** Shots in a breath. No whole number, so that no two shots repeat each other. */
    private static final double BREATH = 4.7;

    private final ScenarioBuilder parameters;
    private final Grid grid;
    private final double[] polarity;
    private final double[] drift;
    private final double[] mismatch;
    private final double[] inhaling;
    private final double[] exhaling;

    Phases(Scenario scenario, int slice, Grid grid) {
        this.parameters = scenario.parameters;
        this.grid = grid;
        polarity = map(parameters.polarityPhase, Dice.POLARITY_PHASE.roll(scenario, slice));
        drift = map(parameters.phaseDrift, Dice.DRIFT.roll(scenario, slice));
        mismatch = map(parameters.calibrationMismatch, Dice.MISMATCH.roll(scenario, slice));
        double breath = parameters.breathing;
        inhaling = map(new PhaseError(breath, 0.05 * breath, 0.4 * breath), Dice.BREATHING.roll(scenario, slice, 0));
        exhaling = map(new PhaseError(0.3 * breath, 0, 0.3 * breath), Dice.BREATHING.roll(scenario, slice, 1));
    }

    /** Reversed relative to forward. */
    double[] betweenPolarities(int frame) {
        return combine(1, polarity, frame, drift);
    }

    double[] ofScan(int frame, int shot, boolean reversed) {
        double angle = Math.TAU * ((double) frame * parameters.shots + shot) / BREATH;
        double[] breath = combine(Math.sin(angle), inhaling, 1 - Math.cos(angle), exhaling);
        return combine(share(reversed), betweenPolarities(frame), 1, breath);
    }

    double[] ofCalibration(boolean reversed) {
        return combine(share(reversed), polarity, share(reversed), mismatch);
    }

    private static double share(boolean reversed) {
        return reversed ? 0.5 : -0.5;
    }

    private static double[] combine(double firstWeight, double[] first, double secondWeight, double[] second) {
        double[] sum = new double[first.length];
        Arrays.setAll(sum, pixel -> firstWeight * first[pixel] + secondWeight * second[pixel]);
        return sum;
    }

    private double[] map(PhaseError error, RandomGenerator random) {
        double[] map = new double[grid.pixels()];
        PhaseShape shape = new PhaseShape(random);
        Arrays.setAll(map, pixel -> {
            double x = grid.x(pixel % grid.columns());
            double y = grid.y(pixel / grid.columns());
            double nonlinear = error.nonlinear() == 0 ? 0 : error.nonlinear() * shape.at(x, y);
            return error.offset() + Math.PI * error.echoShift() * x + nonlinear;
        });
        return map;
    }
}
