package org.unghost.solver.method;

import org.unghost.solver.grid.Stack;
import org.unghost.solver.phase.PhaseTracker.Detail;

/** A method at work on one series. It may carry what it learns from frame to frame. */
public interface Reconstruction {
    /** The aligned images of every group and virtual coil, on the lattice's grid. */
    Stack reconstruct(Frame frame);

    static Reconstruction of(Plan plan) {
        return switch (plan.settings().method()) {
            case AC_LORAKS -> new AcLoraks(plan);
            case SMOOTH_PHASE -> new PhaseCorrection(plan, Detail.SMOOTH);
            case LINEAR -> new PhaseCorrection(plan, Detail.LINEAR);
            case NONE -> uncorrected();
            default -> throw new UnsupportedOperationException(plan.settings().method() + " is not built yet");
        };
    }

    /** All lines in one image as they are, through parallel imaging where lines are skipped. */
    static Reconstruction uncorrected() {
        return PhaseCorrection::merge;
    }
}
