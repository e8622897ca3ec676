package org.unghost.solver.phase;

import org.unghost.solver.grid.Measurements;
import org.unghost.solver.unfold.CoilModel;
import org.unghost.solver.unfold.FoldedSets;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.work.Workspace;

/** A frame's lines in the coils that a calibration covers, and their projection on its directions. */
public record CalibratedFrame(Measurements data, FittedCalibration calibration, Projection projection) {
    /** The projection lives in the workspace. */
    public static CalibratedFrame of(Measurements data, FittedCalibration calibration, Workspace workspace) {
        CoilModel model = calibration.model();
        Measurements leading = new Measurements(data.lines().slice(0, model.coils()), data.lattice());
        FoldedSets folded = FoldedSets.of(leading, model.aliasing(), workspace);
        return new CalibratedFrame(leading, calibration, new Projection(model, folded, workspace));
    }
}
