package org.unghost.solver.estimate;

import java.util.List;
import org.unghost.solver.unfold.PhaseMaps;

/**
 * Phases at a minimum of an {@link Objective}, with the descent that led there.
 *
 * @param scale the objective's, at which the descent has learnt its curvature
 * @param misfit the objective's, at the minimum
 * @param floor the same
 */
record Fit(
        PhaseMaps phases,
        Orders orders,
        Descent descent,
        double scale,
        double misfit,
        double floor,
        QuasiNewton.Outcome outcome) {
    /** In radians over the object. An error of this size leaves a ghost of half as much: 0.05%. */
    private static final double TOLERANCE = 1e-3;

    /** Several shots' errors average out. */
    private static final double SHOT_TOLERANCE = 4e-3;

    private static final double ROUGH_TOLERANCE = 0.02;

    /** Noise alone raises the misfit from one frame to the next by less than this factor. */
    private static final double STEADY = 1.05;

    /** Finer phases must lower the cost by this, and by this many times what they would gain from noise. */
    private static final double LEAST_GAIN = 0.005;

    private static final double OVER_CHANCE = 2.5;

    /** Each rung of the shots' gains a fraction of the last one's, so below this the next is not worth its time. */
    private static final double PROMISING_GAIN = 0.05;

    private static final int POLYNOMIAL = 4;

    /** Near enough for a finer fit to go on from. */
    static Fit rough(Objective objective, PhaseMaps start, Orders orders) {
        return descend(objective, start, orders, new Descents().from(objective, start, orders), ROUGH_TOLERANCE);
    }

    static Fit of(Objective objective, PhaseMaps start, Orders orders) {
        return of(objective, start, orders, new Descents());
    }

    static Fit of(Objective objective, PhaseMaps start, Orders orders, Descents descents) {
        return descend(objective, start, orders, descents.from(objective, start, orders), tolerance(start));
    }

    /** Goes on to the full precision, or to other lines or another calibration of the same frame. */
    Fit follow(Objective objective) {
        return descend(objective.atScale(scale), phases, orders, descent, tolerance(phases));
    }

    /** Goes on to the next frame. Far from a minimum the cost is flat and steps are short too, but the misfit is higher. */
    Fit track(Objective objective) {
        Objective scaled = objective.atScale(scale);
        PhaseMaps next = phases.copy();
        QuasiNewton.Outcome reached = descent.track(scaled, next);
        Fit tracked = new Fit(next, orders, descent, scale, scaled.misfit(), scaled.floor(), reached);
        return tracked.misfit < STEADY * misfit ? tracked : follow(objective);
    }

    private static Fit descend(Objective objective, PhaseMaps start, Orders orders, Descent descent, double tolerance) {
        PhaseMaps phases = start.copy();
        QuasiNewton.Outcome outcome = descent.improve(objective, phases, tolerance);
        return new Fit(phases, orders, descent, objective.scale(), objective.misfit(), objective.floor(), outcome);
    }

    private static double tolerance(PhaseMaps phases) {
        return phases.shots() == 1 ? TOLERANCE : SHOT_TOLERANCE;
    }

    /** Takes each of the finer orders that the data shows. */
    Fit climb(Objective objective, List<Orders> rungs) {
        return climb(objective, rungs, new Descents());
    }

    Fit climb(Objective objective, List<Orders> rungs, Descents descents) {
        Fit best = this;
        for (Orders rung : rungs) {
            Fit finer = of(objective, best.phases, rung, descents);
            double gain = finer.outcome.gain();
            double chance = (finer.descent.size() - best.descent.size()) * objective.chanceGain();
            boolean pays = gain > Math.max(LEAST_GAIN, OVER_CHANCE * chance);
            best = pays ? finer : best;
            if (rung.shots() >= POLYNOMIAL && (!pays || gain < PROMISING_GAIN)) {
                break;
            }
        }
        return best;
    }

    double costAt(Objective objective, double common) {
        return objective.atScale(common).evaluate(phases, phases.order(), phases.copy());
    }

    ErrorModel errors() {
        return new ErrorModel(phases, descent.linearPart(phases), floor);
    }
}
