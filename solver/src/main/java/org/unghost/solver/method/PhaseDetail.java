package org.unghost.solver.method;

import org.unghost.solver.grid.Stack;
import org.unghost.solver.phase.CalibratedFrame;
import org.unghost.solver.phase.Detail;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.unfold.CoilImages;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.SharedImage;
import org.unghost.solver.work.Workspace;

/** How much of a 2D phase a scan's coils can determine. */
final class PhaseDetail {
    private PhaseDetail() {}

    /**
     * Few coils show the phase only where the ghost falls on air. A calibration scan says where that is; the scan's own
     * lines do not, and a 2D fit to them damages the object.
     */
    static Detail supportedBy(Frame frame) {
        Plan plan = frame.plan();
        if (!plan.hasFewCoils()) {
            return Detail.SMOOTH;
        }
        if (plan.requireCoils().lines().fromScan()) {
            return Detail.LINEAR;
        }
        // One coil has nothing else to go by. Where the object fills the view, the fit can make a ghost of its own.
        boolean misleads = plan.virtualCoils() == 1 && spread(frame, Detail.QUADRATIC) > spread(frame, Detail.LINEAR);
        return misleads ? Detail.LINEAR : Detail.QUADRATIC;
    }

    /** The image's L1 norm over its L2 norm, which a ghost raises. */
    private static double spread(Frame frame, Detail detail) {
        try (Workspace scope = frame.workspace().nested()) {
            frame.nullSpace();
            CalibratedFrame calibrated =
                    CalibratedFrame.of(frame.data(), frame.calibration().get(scope), scope);
            PhaseMaps phases =
                    new PhaseTracker(detail, null).next(calibrated, scope).phases();
            SharedImage image = SharedImage.solve(calibrated.projection(), phases, scope);
            Stack images = CoilImages.of(image, frame.noPhases(), CoilImages.Residual.SHARED, scope);
            double sum = 0;
            for (float energy : images.energyByPixel(scope)) {
                sum += Math.sqrt(energy);
            }
            return sum / Math.sqrt(images.energy());
        }
    }
}
