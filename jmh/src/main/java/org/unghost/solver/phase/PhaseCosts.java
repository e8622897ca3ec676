package org.unghost.solver.phase;

import java.util.function.DoubleSupplier;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/** Lets a benchmark reach the phase fit's inner step, which the solver keeps to its package. */
public final class PhaseCosts {
    private PhaseCosts() {}

    public static DoubleSupplier costAndGradient(Measurements data, NullSpace calibration, Workspace workspace) {
        Stack folded = data.folded(workspace);
        PhaseCost cost = new CalibratedCost(data, folded, calibration, new Sites(folded, workspace), workspace);
        return () -> cost.evaluate(new PhaseMaps(data.groups()), new PhaseMaps(data.groups()));
    }
}
