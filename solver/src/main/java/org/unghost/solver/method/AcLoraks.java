package org.unghost.solver.method;

import org.jspecify.annotations.Nullable;
import org.unghost.Engine;
import org.unghost.Settings;
import org.unghost.Start;
import org.unghost.solver.directional.PolaritySystems;
import org.unghost.solver.estimate.Detail;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.lowrank.Penalty;
import org.unghost.solver.operator.RankRule;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.CondensedImages;
import org.unghost.solver.unfold.PhaseMaps;

/** The default method: start from one smooth-phase image, and take a few steps on the paper's Eq. 14. */
public final class AcLoraks implements Reconstruction {
    /** Two images a band make the S matrix so small that longer filters cost next to nothing. */
    private static final int RADIUS = 3;

    /** The start has already used the calibration, so the steps need only a light tie between the polarities. */
    private static final double WEIGHT = 0.1;

    /** A scan's own lines give up faint edges, which a light tie would let the polarities push onto their aliases. */
    private static final double OWN_LINES_WEIGHT = 0.2;

    /** The share of the largest singular value below which signal is given up, at full sampling. */
    private static final double THRESHOLD = 0.02;

    /** Missing lines are found only as far as signal is given up. */
    private static final double FILLING_THRESHOLD = 0.04;

    private static final double NOISE_FACTOR = 3;

    private final PhaseCorrection phases;
    private final Neighbourhood neighbourhood;
    private final LowRankSteps steps;

    /** What the images keep of the polarity's phase. It stays while that drifts, so that their subspace does too. */
    private @Nullable PhaseMaps curve;

    private AcLoraks(Plan plan) {
        phases = new PhaseCorrection(plan, Detail.SMOOTH);
        neighbourhood = Neighbourhood.disc(plan.settings().radius().orElse(RADIUS));
        // Of the S matrix's four neighbourhoods' worth of singular values, the last can hold only noise.
        RankRule rank = RankRule.above(
                plan.lattice().isComplete() ? THRESHOLD / plan.acceleration() : FILLING_THRESHOLD,
                3 * neighbourhood.size(),
                NOISE_FACTOR);
        steps = new LowRankSteps(
                plan,
                new Penalty.Tail(rank, true),
                plan.lattice().isComplete() ? LowRankSteps.Effort.POLISH : LowRankSteps.Effort.FILL);
    }

    /** In the calibration's leading directions, unless the settings call for all coils, or those are no more than the directions. */
    public static Reconstruction of(Plan plan, Workspace workspace) {

        boolean small = plan.hasFewCoils()
                && plan.aliasing().bands() == 1
                && plan.aliasing().shots() <= Compression.FEW_SHOTS;
        return small || takesAllCoils(plan.settings()) ? new AllCoilsLoraks(plan, workspace) : new AcLoraks(plan);
    }

    /** The other settings here are defined by Eq. 14 over all coils: its explicit matrix, its rank and its starts. */
    static boolean takesAllCoils(Settings settings) {
        return settings.allCoils()
                || settings.engine() == Engine.REFERENCE
                || settings.paper()
                || !settings.align()
                || settings.rank().isPresent()
                || settings.start().orElse(Start.SMOOTH_PHASE) != Start.SMOOTH_PHASE;
    }

    @Override
    public Stack reconstruct(Frame frame) {
        PhaseCorrection.Started solved = solve(frame);
        return frame.alignedImages(solved.image(), solved.linear(), noise(frame, solved));
    }

    @Override
    public Images reconstruct(Frame frame, boolean forMagnitude, boolean coilsToo) {
        Plan plan = frame.plan();
        if (!forMagnitude
                || plan.hasFewCoils()
                || !plan.lattice().isExact()
                || !CondensedImages.suit(plan.aliasing())) {
            return Reconstruction.super.reconstruct(frame, forMagnitude, coilsToo);
        }
        PhaseCorrection.Started solved = solve(frame);
        Stack images = CondensedImages.of(solved.image(), solved.linear(), noise(frame, solved), frame.workspace());
        BandImages condensed = new BandImages(images, plan.aliasing().bands(), 1);
        if (coilsToo) {
            return new Images(
                    condensed,
                    new BandImages(
                            frame.alignedImages(solved.image(), solved.linear(), noise(frame, solved)),
                            plan.aliasing()));
        }
        frame.align(solved.linear());
        return new Images(condensed, condensed);
    }

    private PhaseCorrection.Started solve(Frame frame) {
        PhaseCorrection.Started start = phases.start(frame);
        PhaseMaps found = start.image().phases();
        if (curve == null || start.searched()) {
            curve = found.minus(start.linear());
        }
        try (Workspace scope = frame.workspace().nested()) {
            PolaritySystems systems = new PolaritySystems(start.image(), found.minus(curve), scope);
            // The more bands, the less the data can say against a signal that the rank gives up.
            double weight = frame.plan()
                    .weight((frame.plan().requireCoils().lines().fromScan() ? OWN_LINES_WEIGHT : WEIGHT)
                            / Math.sqrt(frame.plan().aliasing().bands()));
            steps.solve(systems, neighbourhood, weight, frame);
            systems.writeBack(scope);
        }
        return start;
    }

    /** With many coils the residual is mostly noise. With few it is signal that the rank gave up, which all groups have. */
    private static double noise(Frame frame, PhaseCorrection.Started solved) {
        return frame.plan().hasFewCoils() ? 0 : solved.noise();
    }
}
