package org.unghost.solver.phase;

import java.util.function.DoubleSupplier;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.work.Workspace;

/** Lets a benchmark reach the phase fit's inner step, which the solver keeps to its package. */
public final class PhaseCosts {
    private PhaseCosts() {}

    public static DoubleSupplier costAndGradient(Projection projection, Workspace workspace) {
        CalibratedCost cost = new CalibratedCost(projection, Sites.sample(projection.aliasing(), 2), workspace);
        return () -> cost.evaluate(new PhaseMaps(1, 1), 4, new PhaseMaps(1, 1));
    }
}
