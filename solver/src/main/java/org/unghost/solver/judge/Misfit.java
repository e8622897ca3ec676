package org.unghost.solver.judge;

import org.unghost.Readout;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.LineOrder;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.phase.CalibratedFrame;
import org.unghost.solver.prepare.NoiseLevel;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.unfold.SetSystem;
import org.unghost.solver.work.Workspace;

/**
 * Measures of what a model leaves unexplained. Each is an amplitude beyond the noise, over the most that sound scans
 * show, so 1 is the limit of all.
 */
public final class Misfit {
    /** The share of the energy that lies outside all of a calibration's directions. */
    private static final double RESIDUAL = 0.012;

    /** That outside its first direction. Displaced fat comes near it. */
    private static final double BESIDE_FIRST = 0.03;

    /** The same where the object folds over, so that a pixel rightly shows two places. */
    private static final double BESIDE_FIRST_IF_FOLDED = 0.2;

    /** A ghost's amplitude. */
    private static final double GHOST = 0.065;

    /** That of one at a short distance, over which a phantom may well repeat itself. */
    private static final double NEAR_GHOST = 0.15;

    /** By how much the samples at the ends of an even readout may seem closer than the others. */
    private static final double CROWDING = 0.4;

    /** How much further apart the polarities' profiles may be than they are with one mirrored. */
    private static final double UNMIRRORED = 2;

    /** The distances at which ghosts are looked for. */
    private static final int MOST_ALIASES = 4;

    /** The sets of each band that are enough for a mean. */
    private static final int SAMPLED_SETS = 256;

    /** Shots that may have been taken for fewer. */
    private static final int MOST_SHOTS = 4;

    private Misfit() {}

    /**
     * What one image with these phases leaves of a frame. A second direction can mimic much that is wrong, above all
     * once the calibration was made or refined from the frame itself, so the first alone is tried too.
     */
    public static double ofModel(CalibratedFrame frame, PhaseMaps phases, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Projection projection = frame.projection();
            Aliasing aliasing = projection.aliasing();
            int directions = projection.model().directions();
            int freedom = Math.max(1, aliasing.groups() * projection.model().coils() - aliasing.aliases());
            double noise = NoiseLevel.variance(frame.data(), scope)
                    * aliasing.lattice().period()
                    * freedom;
            double energy = projection.data().energy() / aliasing.sets() / aliasing.columns();
            double residual = meanResidual(projection, phases, directions, scope);
            double besideFirst = meanResidual(projection, phases, 1, scope);
            // The noise level counts some signal too, and cannot be more than all that is left.
            double floor = Math.min(noise, residual);
            double excess = Math.max(
                    (residual - floor) / RESIDUAL,
                    (besideFirst - floor) / (directions > 2 ? BESIDE_FIRST_IF_FOLDED : BESIDE_FIRST));
            return Math.sqrt(excess / energy);
        }
    }

    private static double meanResidual(Projection projection, PhaseMaps phases, int directions, Workspace scope) {
        Aliasing aliasing = projection.aliasing();
        Columns columns = aliasing.batches(scope);
        // Several rows, even of a wide image, so that the sample meets the object as the whole does.
        int[] sets = aliasing.sample(
                Math.max(SAMPLED_SETS, Math.ceilDiv(16, aliasing.lattice().period()) * aliasing.columns()));
        SetSystem system = new SetSystem(projection, phases, aliasing.groups(), directions, scope);
        double sum = 0;
        for (int set : sets) {
            system.selectSet(set);
            for (int batch = 0; batch < columns.batches(); batch++) {
                system.load(batch);
                system.solve();
                Lanes cost = system.cost();
                for (int lane = 0; lane < columns.countIn(batch); lane++) {
                    sum += Math.max(0, cost.get(0, lane));
                }
            }
        }
        return sum / sets.length / aliasing.columns();
    }

    /** The ghosts in one band's images {@code [group][coil]}, where their sampling would put them. */
    public static double ofGhost(Stack images, Lattice lattice, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            GhostTrace trace = new GhostTrace(images, lattice.groups(), false, scope);
            double share = 0;
            int aliases = lattice.period() / 2;
            for (int alias = aliases; alias > 0; alias -= Math.ceilDiv(aliases, MOST_ALIASES)) {
                share += trace.share((double) alias / lattice.period());
            }
            return Math.sqrt(share) / GHOST;
        }
    }

    /** A ghost where only another sampling would put one: along the readout, or as more shots do. */
    public static double ofForeignGhost(Stack images, Lattice lattice, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            double misfit = Math.sqrt(new GhostTrace(images, lattice.groups(), true, scope).share(0.5)) / GHOST;
            GhostTrace trace = new GhostTrace(images, lattice.groups(), false, scope);
            for (int shots = 2; shots <= MOST_SHOTS; shots++) {
                double share = trace.share(0.5 / shots / lattice.acquisition().acceleration());
                misfit = Math.max(misfit, Math.sqrt(share) / NEAR_GHOST);
            }
            return misfit;
        }
    }

    /** Signs that the reversed lines are still in the order of time. */
    public static double ofPolarities(Measurements data, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            return Math.sqrt(PolarityProfiles.mismatch(data, scope)) / UNMIRRORED;
        }
    }

    /** Signs of ramp sampling in raw lines whose readout has none. */
    public static double ofReadout(Stack lines, LineOrder acquisition, Readout readout, Workspace workspace) {
        return (RampTrace.crowding(lines, acquisition, readout, workspace) - 1) / CROWDING;
    }
}
