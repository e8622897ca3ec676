package org.unghost.solver.phase;

/** Refines the first {@code terms} coefficients of every group but the first, whose phase is the reference. */
final class PhaseFit {
    private final PhaseMetric metric;
    private final int terms;
    private final QuasiNewton optimiser;

    PhaseFit(PhaseMetric metric, int groups, int terms) {
        this.metric = metric;
        this.terms = terms;
        optimiser = new QuasiNewton((groups - 1) * terms);
    }

    /** Improves the phases in place, to within {@code tolerance} radians, and returns their cost. */
    double refine(PhaseCost cost, PhaseMaps phases, double tolerance) {
        PhaseMaps gradient = new PhaseMaps(phases.groups());
        QuasiNewton.Minimum minimum = optimiser.minimise(
                (step, roundGradient) -> {
                    PhaseMaps trial = phases.copy();
                    metric.addStep(step, terms, trial);
                    double value = cost.evaluate(trial, gradient);
                    metric.pullBack(gradient, terms, roundGradient);
                    return value;
                },
                tolerance);
        metric.addStep(minimum.point, terms, phases);
        return minimum.value;
    }

    PhaseMaps linearPart(PhaseMaps phases) {
        return metric.linearPart(phases);
    }
}
