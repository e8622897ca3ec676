package org.unghost.solver.phase;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/**
 * Estimates the groups' phases without navigators, and follows them from frame to frame. The first frame is searched
 * and then fitted; later ones are only fitted, unless their cost jumps.
 */
public final class PhaseTracker {
    /** How much of the phase is estimated. */
    public enum Detail {
        /** A constant and a slope along the readout. */
        LINEAR(PhaseMaps.LINEAR_TERMS),
        /** A 2D polynomial so stiff that it carries over from a part of the object to the rest. */
        QUADRATIC(PhaseMaps.QUADRATIC_TERMS),
        /** A 2D polynomial. */
        SMOOTH(PhaseMaps.TERMS);

        private final int terms;

        Detail(int terms) {
            this.terms = terms;
        }
    }

    /** The phases, and the linear part of them that alignment removes. */
    public record Estimate(PhaseMaps phases, PhaseMaps linear) {
        /** What is left after alignment. */
        public PhaseMaps remainder() {
            PhaseMaps remainder = phases.copy();
            remainder.add(-1, linear);
            return remainder;
        }
    }

    private record Track(PhaseMaps phases, PhaseFit fit, double cost) {}

    /** In radians over the object. An error of this size leaves a ghost of half as much: 0.05%. */
    private static final double TOLERANCE = 1e-3;

    private static final double ROUGH_TOLERANCE = 0.02;

    /** A frame that costs this many times the last one has lost the track. */
    private static final double JUMP = 1.5;

    private final Detail detail;
    private @Nullable PhaseMaps guess;
    private @Nullable Sites sites;
    private @Nullable Track track;

    /** With a guess, the first frame is not searched. */
    public PhaseTracker(Detail detail, @Nullable PhaseMaps guess) {
        this.detail = detail;
        this.guess = guess;
    }

    /** Estimates the next frame's phases. Only a linear phase at full sampling can do without a calibration. */
    public Estimate next(Measurements data, @Nullable NullSpace calibration, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Stack folded = data.folded(scope);
            boolean fullySampled = data.acquisition().acceleration() == 1;
            boolean bySparsity = detail == Detail.LINEAR && fullySampled;
            PhaseCost cost = bySparsity || calibration == null
                    ? new SparsityCost(data, folded, scope)
                    : calibrated(data, folded, calibration, scope);
            // Shots differ at random from frame to frame, so there is nothing to follow.
            Track next = track == null || data.groups() > 2 ? null : follow(track, cost);
            if (next == null) {
                if (guess == null && detail == Detail.QUADRATIC && fullySampled) {
                    // Few coils make a cost too shallow to search: there may be hardly any air to tell by.
                    guess = new PhaseTracker(Detail.LINEAR, null)
                            .next(data, calibration, scope)
                            .phases();
                }
                PhaseMaps phases = guess == null ? CoarseSearch.run(cost, data.groups()) : guess.copy();
                if (guess == null && cost instanceof SparsityCost) {
                    phases = bestShift(phases, data.lattice(), judge(data, folded, calibration, scope));
                }
                next = fitAfresh(phases, cost);
            }
            guess = null;
            track = next;
            return new Estimate(next.phases.copy(), next.fit.linearPart(next.phases));
        }
    }

    private CalibratedCost calibrated(Measurements data, Stack folded, NullSpace calibration, Workspace scope) {
        if (sites == null) {
            sites = new Sites(folded, scope);
        }
        return new CalibratedCost(data, folded, calibration, sites, scope);
    }

    private static @Nullable Track follow(Track last, PhaseCost cost) {
        PhaseMaps phases = last.phases.copy();
        double value = last.fit.refine(cost, phases, TOLERANCE);
        return value <= JUMP * last.cost ? new Track(phases, last.fit, value) : null;
    }

    private Track fitAfresh(PhaseMaps phases, PhaseCost cost) {
        if (detail != Detail.LINEAR) {
            // A plane first: the higher terms would lead a rough start astray.
            new PhaseFit(cost.metric(phases), phases.groups(), PhaseMaps.PLANE_TERMS)
                    .refine(cost, phases, ROUGH_TOLERANCE);
        }
        PhaseFit fit = new PhaseFit(cost.metric(phases), phases.groups(), detail.terms);
        return new Track(phases, fit, fit.refine(cost, phases, TOLERANCE));
    }

    /** The calibration knows where the object is. Without one, the smaller offsets are the likelier. */
    private ToDoubleFunction<PhaseMaps> judge(
            Measurements data, Stack folded, @Nullable NullSpace calibration, Workspace scope) {
        if (calibration != null) {
            CalibratedCost cost = calibrated(data, folded, calibration, scope);
            return phases -> cost.evaluate(phases, new PhaseMaps(phases.groups()));
        }
        return phases -> {
            double sum = 0;
            for (int group = 1; group < phases.groups(); group++) {
                sum += phases.offset(group) * phases.offset(group);
            }
            return sum;
        };
    }

    /** Adding the fold angles moves the object by a part of the field of view, at no cost in sparsity (Theorem 1). */
    private static PhaseMaps bestShift(PhaseMaps phases, Lattice lattice, ToDoubleFunction<PhaseMaps> judge) {
        PhaseMaps best = phases;
        double least = Double.POSITIVE_INFINITY;
        for (int alias = 0; alias < lattice.period(); alias++) {
            PhaseMaps shifted = phases.copy();
            for (int group = 1; group < lattice.groups(); group++) {
                shifted.addLinear(group, lattice.foldAngle(group, alias) - lattice.foldAngle(0, alias), 0);
            }
            double value = judge.applyAsDouble(shifted);
            if (value < least) {
                least = value;
                best = shifted;
            }
        }
        return best;
    }
}
