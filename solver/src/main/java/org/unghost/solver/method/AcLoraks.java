package org.unghost.solver.method;

import org.unghost.Engine;
import org.unghost.Settings;
import org.unghost.Start;
import org.unghost.solver.fast.DominantSubspace;
import org.unghost.solver.fast.FastEngine;
import org.unghost.solver.fast.FieldSolver;
import org.unghost.solver.field.Field;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.lowrank.LowRankEngine;
import org.unghost.solver.lowrank.LowRankProblem;
import org.unghost.solver.lowrank.MajoriseMinimise;
import org.unghost.solver.lowrank.RankRule;
import org.unghost.solver.phase.PhaseTracker.Detail;
import org.unghost.solver.phase.SharedImage;
import org.unghost.solver.reference.ReferenceEngine;
import org.unghost.solver.work.Workspace;

/** The default method: align, start from one smooth-phase image, and take a few steps on the paper's Eq. 14. */
final class AcLoraks implements Reconstruction {
    private static final int MOST_STEPS = 8;
    private static final double TOLERANCE = 0.01;

    /** The share of the largest singular value below which signal is given up, at full sampling. */
    private static final double THRESHOLD = 0.03;

    private static final double NOISE_FACTOR = 3;

    /** Keeps parallel imaging on one group alone from amplifying noise without bound. */
    private static final float SENSE_RIDGE = 1e-4f;

    private final Settings settings;
    private final Start start;
    private final PhaseCorrection phases;
    private final RankRule rankRule;
    private final DominantSubspace subspace;
    private MajoriseMinimise steps;

    AcLoraks(Plan plan) {
        settings = plan.settings();
        start = settings.start().orElse(Start.SMOOTH_PHASE);
        phases = new PhaseCorrection(plan, start == Start.SMOOTH_PHASE ? Detail.SMOOTH : Detail.LINEAR);
        rankRule = settings.rank().isPresent() ? RankRule.fixed(settings.rank().getAsInt()) : automaticRank(plan);
        subspace = new DominantSubspace(rankRule);
        steps = new MajoriseMinimise(
                0,
                settings.iterations().orElse(MOST_STEPS),
                settings.tolerance().orElse(TOLERANCE));
    }

    /** Unfolding amplifies the signal that the rank gives up, so the threshold falls with the acceleration. */
    private static RankRule automaticRank(Plan plan) {
        int columns = 2
                * plan.lattice().groups()
                * plan.virtualCoils()
                * plan.neighbourhood().size();
        return RankRule.above(THRESHOLD / plan.acceleration(), columns / 2, NOISE_FACTOR);
    }

    @Override
    public Stack reconstruct(Frame frame) {
        Stack images = start(frame);
        double weight = settings.weight().orElse(LowRankProblem.BALANCED_WEIGHT);
        LowRankProblem problem =
                new LowRankProblem(frame.data(), frame.plan().neighbourhood(), frame.nullSpace(), weight);
        try (Workspace scope = frame.workspace().nested()) {
            LowRankEngine engine = settings.engine() == Engine.FAST
                    ? new FastEngine(problem, subspace, scope)
                    : new ReferenceEngine(problem, rankRule, settings.wrapAround(), scope);
            MajoriseMinimise.History history = steps.run(engine, images, frame.progress());
            frame.findings().iterated(engine, problem.neighbourhood().radius(), weight, history);
            // Later frames take as many steps as the first, since a changing count would flicker.
            steps = new MajoriseMinimise(history.costs().size(), history.costs().size(), steps.tolerance());
        }
        return images;
    }

    private Stack start(Frame frame) {
        if (start == Start.SMOOTH_PHASE) {
            return settings.align()
                    ? phases.reconstruct(frame)
                    : SharedImage.reconstruct(
                            frame.data(),
                            frame.nullSpace(),
                            phases.estimate(frame).phases(),
                            frame.workspace());
        }
        if (settings.align()) {
            phases.align(frame);
        }
        Stack images = frame.data().zeroFilled(frame.workspace());
        if (start == Start.SENSE) {
            unfoldEachGroup(frame, images);
        }
        return images;
    }

    /** Eq. 14 without its low-rank term. */
    private static void unfoldEachGroup(Frame frame, Stack images) {
        Measurements data = frame.data();
        try (Workspace scope = frame.workspace().nested()) {
            Field group = frame.nullSpace().field(scope);
            Field field = Field.zero(group.harmonics(), data.groups() * group.order(), scope);
            field.addForEachGroup(group, 1, scope);
            field.addToDiagonal(SENSE_RIDGE);
            new FieldSolver(data, scope).minimise(field, images);
        }
    }
}
