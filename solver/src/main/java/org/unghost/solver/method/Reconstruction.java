package org.unghost.solver.method;

import org.unghost.Start;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.phase.PhaseTracker.Detail;
import org.unghost.solver.work.Workspace;

/** A method at work on one series. It may carry what it learns from frame to frame. */
public interface Reconstruction {
    /** The aligned images of every group and virtual coil, on the lattice's grid or the scan's own. */
    Stack reconstruct(Frame frame);

    /** Whether the images agree with the measured lines, rather than fit them. */
    default boolean keepsMeasuredLines() {
        return true;
    }

    /** Prepares the plan's method. It keeps nothing of the workspace. */
    static Reconstruction of(Plan plan, Workspace workspace) {
        return switch (plan.settings().method()) {
            case AC_LORAKS -> new AcLoraks(plan, workspace);
            case SENSE_LORAKS -> SenseLoraks.nonconvex(plan, workspace);
            case SENSE_LORAKS_CONVEX -> SenseLoraks.convex(plan, workspace);
            case MUSSELS -> SenseLoraks.mussels(plan, workspace);
            case LORAKS -> Unconstrained.loraks(plan, workspace);
            case ALOHA -> Unconstrained.aloha(plan);
            case SENSE -> new Sense(plan, Start.SENSE, workspace);
            case DPG -> new DualPolarityGrappa(plan, workspace);
            case SMOOTH_PHASE -> new PhaseCorrection(Detail.SMOOTH);
            case LINEAR -> new PhaseCorrection(Detail.LINEAR);
            case NAVIGATOR -> new NavigatorCorrection();
            case NONE -> uncorrected();
        };
    }

    /** All lines in one image as they are, through parallel imaging where lines are skipped. */
    static Reconstruction uncorrected() {
        return PhaseCorrection::merge;
    }
}
