package org.unghost.solver.method;

import org.jspecify.annotations.Nullable;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.phase.PhaseMaps;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.phase.PhaseTracker.Detail;
import org.unghost.solver.phase.SharedImage;

/** Estimates each group's phase and reconstructs one image for all: a method of its own, and the low-rank start. */
final class PhaseCorrection implements Reconstruction {
    private Detail detail;
    private @Nullable PhaseTracker tracker;

    /** A series' first frame may lower the detail. */
    PhaseCorrection(Detail wanted) {
        detail = wanted;
    }

    /** Estimates the phases, aligns the frame, and returns what is left of them. */
    PhaseMaps align(Frame frame) {
        PhaseTracker.Estimate estimate = estimate(frame);
        frame.align(estimate.linear());
        return estimate.remainder();
    }

    PhaseTracker.Estimate estimate(Frame frame) {
        Plan plan = frame.plan();
        if (tracker == null) {
            detail = detail == Detail.LINEAR ? detail : PhaseDetail.supportedBy(frame);
            tracker = new PhaseTracker(detail, plan.alignmentGuess());
        }
        // A scan's own lines cannot say where the object is: they were aligned by this very estimate.
        boolean needsCalibration =
                detail != Detail.LINEAR || !plan.requireCoils().lines().fromScan();
        Measurements leading = new Measurements(frame.data().lines().slice(0, plan.modelledCoils()), plan.lattice());
        return tracker.next(leading, needsCalibration ? frame.nullSpace() : null, frame.workspace());
    }

    @Override
    public Stack reconstruct(Frame frame) {
        PhaseMaps remainder = align(frame);
        return detail == Detail.LINEAR
                ? merge(frame)
                : SharedImage.reconstruct(frame.data(), frame.nullSpace(), remainder, frame.workspace());
    }

    /** One image from all lines, as they are now. Full sampling needs no calibration for that. */
    static Stack merge(Frame frame) {
        return frame.plan().acceleration() == 1
                ? frame.data().merged(frame.workspace())
                : SharedImage.reconstruct(
                        frame.data(),
                        frame.nullSpace(),
                        new PhaseMaps(frame.data().groups()),
                        frame.workspace());
    }
}
