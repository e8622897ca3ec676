package org.unghost.solver.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.unghost.solver.numeric.Cholesky;
import org.unghost.solver.unfold.PhaseBasis;
import org.unghost.solver.unfold.PhaseBasis.Term;
import org.unghost.solver.unfold.PhaseMaps;

/**
 * Improves every band's phases up to some orders, and keeps the curvature that it learns for the next frame. It measures
 * a map by its mean square over the object. In the coordinates that make this a plain length, every cost is nearly round,
 * so quasi-Newton needs few steps, and a step's length is in radians.
 */
final class Descent {
    /** Sampled rows may be too few to tell the finest terms apart. */
    private static final double LEAST_PIVOT = 1e-7;

    /** In radians. Within this of a minimum the kept curvature holds, so one Newton step needs no check. */
    private static final double NEWTON_REACH = 0.01;

    /** The share of each frame's step that is taken for a lasting drift. Single steps alone would lag behind one. */
    private static final double DRIFT_GAIN = 0.25;

    /** One map's coordinates, which begin at {@code at}, with the factor of its terms' Gram matrix. */
    private record Part(int band, int map, List<Term> terms, Cholesky metric, int at) {
        double[] read(PhaseMaps phases) {
            double[] values = new double[terms.size()];
            Arrays.setAll(values, i -> phases.get(band, map, terms.get(i)));
            return values;
        }

        void add(double[] round, PhaseMaps phases) {
            metric.divideByTranspose(round);
            for (int i = 0; i < round.length; i++) {
                phases.add(band, map, terms.get(i), round[i]);
            }
        }
    }

    private final List<Part> parts = new ArrayList<>();
    private final QuasiNewton optimiser;
    private final int order;
    private final double[] drift;
    private int size;

    Descent(SignalWeights weights, PhaseMaps phases, Orders orders) {
        order = Math.max(1, Math.max(orders.polarity(), orders.shots()));
        int maps = orders.shots() == Orders.FIXED ? 1 : weights.aliasing().freeShots();
        for (int band = 0; band < phases.bands(); band++) {
            for (int map = 0; map < maps; map++) {
                List<Term> terms = PhaseBasis.terms(map == PhaseMaps.POLARITY ? orders.polarity() : orders.shots());
                boolean asLast = map > 0 && parts.getLast().terms.equals(terms);
                parts.add(new Part(
                        band,
                        map,
                        terms,
                        asLast ? parts.getLast().metric : new Cholesky(weights.gram(band, terms), LEAST_PIVOT),
                        size));
                size += terms.size();
            }
        }
        optimiser = new QuasiNewton(size, Math.sqrt(parts.size()));
        drift = new double[size];
    }

    /** The number of coefficients that it fits. */
    int size() {
        return size;
    }

    /** Improves the phases in place, to within {@code tolerance} radians. */
    QuasiNewton.Outcome improve(Objective objective, PhaseMaps phases, double tolerance) {
        return improve(objective, phases, new double[size], tolerance);
    }

    /** Takes the last frame's phases on to the next, as a rule by one pass over it. */
    QuasiNewton.Outcome track(Objective objective, PhaseMaps phases) {
        double[] step = drift.clone();
        QuasiNewton.Outcome outcome = improve(objective, phases, step, NEWTON_REACH);
        // A sudden change takes several steps, and says nothing of the next frame.
        if (outcome.gain() == 0) {
            Arrays.setAll(drift, i -> drift[i] + DRIFT_GAIN * (step[i] - drift[i]));
        }
        return outcome;
    }

    private QuasiNewton.Outcome improve(Objective objective, PhaseMaps phases, double[] step, double tolerance) {
        QuasiNewton.Outcome outcome = optimiser.minimise(
                (point, round) -> {
                    PhaseMaps gradient = new PhaseMaps(phases.bands(), phases.shots());
                    double value = objective.evaluate(add(point, phases.copy()), order, gradient);
                    parts.forEach(part -> System.arraycopy(
                            part.metric.divide(part.read(gradient)), 0, round, part.at, part.terms.size()));
                    return value;
                },
                step,
                tolerance);
        add(step, phases);
        return outcome;
    }

    private PhaseMaps add(double[] step, PhaseMaps phases) {
        parts.forEach(part -> part.add(Arrays.copyOfRange(step, part.at, part.at + part.terms.size()), phases));
        return phases;
    }

    /** The constant and readout slope that come nearest to each fitted map. */
    PhaseMaps linearPart(PhaseMaps phases) {
        PhaseMaps linear = new PhaseMaps(phases.bands(), phases.shots());
        parts.forEach(part -> part.add(part.metric.multiplyByTranspose(part.read(phases), 2), linear));
        return linear;
    }
}
