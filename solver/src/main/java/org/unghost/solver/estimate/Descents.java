package org.unghost.solver.estimate;

import java.util.HashMap;
import java.util.Map;
import org.unghost.solver.unfold.PhaseMaps;

/** The descents of a series' fits, by their orders. Frames differ in their shots' phases, but hardly in the cost's curvature. */
final class Descents {
    private final Map<Orders, Descent> known = new HashMap<>();

    /** Settles the objective at the start. The first frame that takes some orders gives them their measure. */
    Descent from(Objective objective, PhaseMaps start, Orders orders) {
        SignalWeights weights = objective.settle(start);
        return known.computeIfAbsent(orders, _ -> new Descent(weights, start, orders));
    }
}
