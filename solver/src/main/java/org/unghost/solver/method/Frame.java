package org.unghost.solver.method;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.phase.PhaseMaps;
import org.unghost.solver.work.Workspace;

/**
 * One slice while it is being corrected.
 *
 * @param data its lines in virtual coils, with unit energy
 * @param alignment the linear phases that have been taken out of the lines so far
 * @param progress takes the share of the method's work that is done
 */
public record Frame(
        Plan plan,
        Measurements data,
        Optional<Navigators> navigators,
        PhaseMaps alignment,
        Findings findings,
        DoubleConsumer progress,
        Workspace workspace) {

    /** Takes linear phases out of the lines. */
    public void align(PhaseMaps linear) {
        linear.removeLinearFrom(data, workspace);
        alignment.add(1, linear);
        findings.alignedBy(alignment);
    }

    /** The calibration's null space, which is noted as used. */
    public NullSpace nullSpace() {
        NullSpace nullSpace = plan.nullSpace(workspace);
        findings.calibratedWith(nullSpace, plan.neighbourhood().radius());
        return nullSpace;
    }
}
