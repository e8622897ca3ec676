package org.unghost.solver.assess;

import org.unghost.solver.estimate.CalibratedFrame;
import org.unghost.solver.estimate.CoilResidual;
import org.unghost.solver.estimate.ErrorModel;
import org.unghost.solver.estimate.Evidence;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;

/**
 * What the fit of the phases itself says against a frame, on the scale of the {@link Judge}.
 */
public final class Misfit {
    /** The share of the energy that lies outside all of a calibration's directions. */
    private static final double RESIDUAL = 0.012;

    /** That outside its first direction. Displaced fat comes near it. */
    private static final double BESIDE_FIRST = 0.03;

    /** The same where the object folds over, so that a pixel rightly shows two places. */
    private static final double BESIDE_FIRST_IF_FOLDED = 0.2;

    /** That outside a calibration scan's own directions, before it was refined from the frame. */
    private static final double UNREFINED = 0.015;

    /** The noise is read in the weakest virtual coil, and the others may have this many times as much. */
    private static final double NOISE_SPREAD = 1.3;

    /** What a phase that was fitted to the image's own edges may change, as a share of the image and of its detail. */
    private static final double GUESSED = 0.5;

    private static final double GUESSED_OVER_DETAIL = 2.5;

    /** In samples: ten times what real gradients show. */
    private static final double RINGING = 0.6;

    /** Rows at either border, where an object that fills the view has its seam. */
    private static final int BORDER = 3;

    private Misfit() {}

    /** A fit that needs more ringing than any gradient has stands in for wrong ramps. It counts only above its limit. */
    public static double ofRinging(double samples) {
        return samples > RINGING ? samples / RINGING : 0;
    }

    /**
     * What one image with these phases leaves of a frame, which is {@code residual} for a set on average. A second direction can mimic much that is wrong, above all
     * once the calibration was made or refined from the frame itself, so the first alone is tried too.
     */
    public static double ofModel(CalibratedFrame frame, PhaseMaps phases, double residual, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Projection projection = frame.projection();
            int directions = projection.model().directions();

            double energy = projection.data().meanEnergy();
            double besideFirst =
                    directions == 1 ? residual : CoilResidual.besideFirstDirection(projection, phases, scope);
            // The noise level counts some signal too, and cannot be more than all that is left.
            double floor = Math.min(NOISE_SPREAD * frame.noise(), residual);

            // Every further direction has taken some of the noise out of that.
            int taken = Math.min(directions - 1, 1) * projection.aliasing().aliases();
            int freedom = projection.freedom(projection.aliasing().groups());
            double floorOfFirst =
                    Math.min(NOISE_SPREAD * frame.noise(), residual * freedom / Math.max(1, freedom - taken));
            double beyondFirst =
                    (besideFirst - floorOfFirst) / (directions > 2 ? BESIDE_FIRST_IF_FOLDED : BESIDE_FIRST);
            double unrefined = (frame.calibration().unrefinedShare() * energy - floor) / UNREFINED;

            return Math.sqrt(Math.max((residual - floor) / RESIDUAL, Math.max(beyondFirst, unrefined)) / energy);
        }
    }

    /**
     * How much of a ghost a curved phase may hide that was fitted to the image's own edges. Such a fit removes the trace
     * of a ghost more surely than the ghost, so this grows with how far it moved the magnitude from that of straight lines.
     */
    public static double ofGuess(Evidence evidence, ErrorModel errors, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Stack images = evidence.images(errors.phases(), scope);
            float[] curved = images.magnitudeByPixel(scope);
            float[] straight = evidence.images(errors.linear(), scope).magnitudeByPixel(scope);
            int row = images.columns();
            double change = 0;
            double detail = Double.MIN_NORMAL;
            for (int i = 0; i < curved.length; i++) {
                change += (curved[i] - straight[i]) * (curved[i] - straight[i]);
            }
            for (int i = BORDER * row; i < curved.length - BORDER * row; i++) {
                float difference = curved[i - row] + curved[i + row] - 2 * curved[i];
                detail += difference * difference;
            }
            return Math.sqrt(change / (images.energy() + Double.MIN_NORMAL)) / GUESSED
                    + Math.sqrt(change / detail) / GUESSED_OVER_DETAIL;
        }
    }
}
