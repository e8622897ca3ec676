package org.unghost.solver.run;

import java.util.Arrays;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.judge.Misfit;
import org.unghost.solver.judge.RawFrame;
import org.unghost.solver.method.BandImages;
import org.unghost.solver.method.Plan;
import org.unghost.solver.work.Workspace;

/** Looks for signs that a run is wrongly described. Its frames are described alike, so one without any clears the rest. */
final class DescriptionCheck {
    private final Plan plan;
    private boolean cleared;

    DescriptionCheck(Plan plan) {
        this.plan = plan;
    }

    /** The misfit that all bands share, which is 0 unless it passes the limit. */
    double misfit(RawSlice slice, Measurements data, BandImages images, Workspace workspace) {
        if (cleared) {
            return 0;
        }
        RawFrame raw = new RawFrame(slice.lines(), slice.acquisition(), slice.readout());
        int bands = plan.aliasing().bands();

        double[] misfits = new double[bands + 1];
        workspace.forEach(
                misfits.length,
                own -> band -> misfits[band] = band < bands
                        ? Misfit.ofForeignGhost(images.of(band), images.groups(), plan.lattice(), own)
                        : Math.max(
                                Misfit.ofPolarities(data, own),
                                Misfit.ofRawLines(raw, plan.basis(), plan.virtualCoils(), own)));
        double misfit = Arrays.stream(misfits).max().orElseThrow();
        cleared = misfit <= 1;
        return cleared ? 0 : misfit;
    }
}
