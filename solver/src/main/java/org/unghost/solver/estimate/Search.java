package org.unghost.solver.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseBasis;
import org.unghost.solver.unfold.PhaseMaps;

/** Finds one frame's phases: candidates from several sources, and one descent from each. It fits any calibration on the way. */
final class Search {
    private static final int MOST_MOVES = 5;

    /** A refined calibration, or a frame's own polarity phase, must leave no more than this share of the error. */
    private static final double CLEARLY_LESS = 0.9;

    private static final double CLEAR_LEAD = 0.02;

    /** What a curve gains over its straight lines, where it reaches a few tenths of a radian. */
    private static final double STRONG_CURVE = 0.1;

    /** A smaller scan has too few lines of its own to calibrate from. */
    private static final int LEAST_SIZE_TO_REFINE = 24;

    /** The finest polarity phase would bend to explain any misfit, unless the calibration is sound and little folds. */
    private static final Orders FINEST = new Orders(6, 1);

    private static final int MOST_ALIASES_FOR_FINEST = 4;

    /** Coils beyond the number of pixels that fold, with which a shot can be unfolded alone. */
    private static final int SPARE_COILS = 2;

    /**
     * Constants for the shots are worth a fit unless the rough phases explain this share of the signal more, as they do
     * from about half a radian on. A ratio of the errors would grow with the SNR.
     */
    private static final double HOPELESS = 0.2;

    /** Rough phases need no polynomials first, and are corrected from this order on. */
    private static final Orders FOR_ROUGH = new Orders(4, 6);

    private final Evidence evidence;
    private final Aliasing aliasing;
    private final Detail detail;
    private final Workspace workspace;
    private final Objective objective;
    private final Descents descents;

    /** Those whose lines are searched: all, or the first shot's where each shot can be unfolded alone. */
    private final int groups;

    Search(Evidence evidence, Detail wanted, Descents descents) {
        this.descents = descents;
        this.evidence = evidence;
        aliasing = evidence.aliasing();
        workspace = evidence.workspace();
        detail = evidence.showsCurves() ? wanted : Detail.LINEAR;
        objective = evidence.objective(Sites.forFit(aliasing));
        boolean alone = aliasing.freeShots() > 1
                && evidence.coilsDecide()
                && evidence.coils().projection().model().coils() >= aliasing.aliases() / 2 + SPARE_COILS;
        groups = alone ? 2 : aliasing.groups();
    }

    /** From the calibration as it was acquired, and no guess but the polarity's lines that other slices may expect. */
    Fit afresh(List<LinearPhase> voted) {
        if (!evidence.coilsDecide() || detail == Detail.LINEAR) {
            return from(lines());
        }
        CalibratedFrame frame = evidence.coils();
        frame.calibration().displaceTo(0, frame.projection(), workspace);
        Displacement displacement = new Displacement(frame, workspace);
        // A wrong displacement passes for a phase, the more so the finer that is. So each is improved in turn.
        PhaseMaps phases = lines();
        if (displacement.improve(phases, groups, true)) {
            phases = lines();
        }
        phases = voted.isEmpty() ? phases : heeding(voted, phases);
        int moves = 0;
        do {
            phases = rough(phases, lowestOrder()).phases();
        } while (moves++ < MOST_MOVES && displacement.improve(phases, groups, false));
        Fit fit = from(displacement.settleAmbiguity(phases));
        for (int i = 0; i < MOST_MOVES && displacement.improve(fit.phases(), aliasing.groups(), false); i++) {
            fit = fit.follow(objective);
        }
        return detail == Detail.SMOOTH ? withRefinedCalibration(fit) : fit;
    }

    /** From the last frame's result. Shots differ at random from frame to frame, so only the polarity carries over. */
    Fit following(Fit last) {
        if (aliasing.freeShots() == 1) {
            return last.track(objective);
        }
        if (groups > 2) {
            return from(new LineSearch(evidence, groups).shotsFor(last.errors()));
        }
        // The eddy currents of diffusion gradients change the polarity's phase too, which one shot is enough to show.
        PhaseMaps kept = last.phases().withShots(null);
        Fit found = rough(new LineSearch(evidence, groups).find(), lowestOrder());
        double keptError = evidence.residual(Sites.sample(aliasing, groups)).errorOf(kept);
        // The shots' phases change from frame to frame, but not how fine they are.
        Orders lowest = last.orders().shots() > FOR_ROUGH.shots() ? last.orders() : FOR_ROUGH;
        return from(found.misfit() < CLEARLY_LESS * keptError ? found.phases() : kept, lowest);
    }

    /**
     * The first of some candidates, unless a later one ends clearly lower. A strong curve may have settled half a turn off
     * in part of the image, so the search then starts from tilts and twists too.
     */
    Fit fromBestOf(List<PhaseMaps> candidates) {
        Fit best = bestOf(from(candidates.getFirst()), candidates.subList(1, candidates.size()));
        double curved = best.costAt(objective, best.scale());
        double straight =
                objective.evaluate(best.errors().linear(), 1, best.phases().copy());

        if (best.phases().isStraight() || straight - curved < STRONG_CURVE) {
            return best;
        }
        List<PhaseMaps> tilted = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            tilted.add(candidates.getLast().copy());
            tilted.getLast().add(0, PhaseMaps.POLARITY, new PhaseBasis.Term(1, i / 2), i % 2 == 0 ? 1 : -1);
        }
        return bestOf(best, tilted);
    }

    private Fit bestOf(Fit first, List<PhaseMaps> candidates) {
        Fit best = first;
        for (PhaseMaps candidate : candidates) {
            Fit rival = from(candidate);
            // The one that has seen more air sets the measure.
            double scale = Math.max(best.scale(), rival.scale());
            best = rival.costAt(objective, scale) < best.costAt(objective, scale) - CLEAR_LEAD ? rival : best;
        }
        return best;
    }

    /** From phases that are nearly right, as finely as pays. Shots that can be unfolded alone need no start. */
    Fit from(PhaseMaps start) {
        return from(start, FOR_ROUGH);
    }

    private Fit from(PhaseMaps start, Orders lowest) {
        if (groups == aliasing.groups()) {
            return climb(start);
        }
        ShotPhases shots = new ShotPhases(evidence.coils().projection(), start, workspace);
        PhaseMaps constants = shots.constants();
        if (detail != Detail.SMOOTH) {
            return climb(constants);
        }

        for (int round = 0; round < aliasing.aliases() / 4; round++) {
            shots.improve();
        }

        CoilResidual residual = evidence.residual(Sites.all(aliasing));
        PhaseMaps rough = shots.phases();
        double roughError = residual.errorOf(rough);
        double energy = evidence.coils().projection().data().meanEnergy();
        Fit tied = residual.errorOf(constants) - roughError < HOPELESS * energy ? climb(constants) : null;
        if (tied != null && tied.misfit() < roughError) {
            return tied;
        }
        List<Orders> finer =
                rungs().stream().filter(rung -> rung.shots() > lowest.shots()).toList();
        CoilResidual quick = residual.inLeadingHalf();
        Fit free = Fit.of(quick, rough, lowest, descents)
                .climb(quick, finer, descents)
                .follow(objective);
        return tied != null && tied.misfit() < free.misfit() ? tied : free;
    }

    private Fit climb(PhaseMaps start) {
        PhaseMaps polarity = start.withShots(null);
        int order = Math.max(lowestOrder(), polarity.isStraight() ? 0 : polarity.order());
        Fit rough = Fit.rough(objective, start, new Orders(order, Math.min(order, 1)));
        Fit best = rough.climb(objective, rungs());
        return best.equals(rough) ? rough.follow(objective) : best;
    }

    /** The orders to try beyond the lowest, from coarse to fine. */
    private List<Orders> rungs() {
        if (detail == Detail.LINEAR) {
            return List.of();
        }
        if (!evidence.coilsDecide()) {
            return List.of(new Orders(2, 2), new Orders(4, 4));
        }
        IntStream ofShots = detail == Detail.SMOOTH ? IntStream.of(1, 2, 4, 6, 10, 14) : IntStream.of(0, 1, 2);
        return ofShots.limit(aliasing.freeShots() == 1 ? 1 : Long.MAX_VALUE)
                .mapToObj(order -> new Orders(detail == Detail.SMOOTH ? 4 : 2, order))
                .toList();
    }

    /** A plane first: the higher terms would lead a rough start astray. */
    private int lowestOrder() {
        return detail == Detail.SMOOTH && evidence.coilsDecide() ? 1 : 0;
    }

    private PhaseMaps lines() {
        PhaseMaps found = new LineSearch(evidence, groups).find();
        return evidence.coilsDecide() ? rough(found, 0).phases() : found;
    }

    /** A faint slice's own search can end anywhere, so it stands only where it is clearly better. */
    private PhaseMaps heeding(List<LinearPhase> voted, PhaseMaps own) {
        PhaseMaps start = new PhaseMaps(aliasing.bands(), aliasing.shots());
        for (int band = 0; band < aliasing.bands(); band++) {
            start.addLine(band, PhaseMaps.POLARITY, voted.get(band));
        }
        PhaseMaps expected = rough(start, 0).phases();
        CoilResidual residual = evidence.residual(Sites.sample(aliasing, groups));
        return residual.errorOf(own) < CLEARLY_LESS * residual.errorOf(expected) ? own : expected;
    }

    private Fit rough(PhaseMaps start, int order) {
        return Fit.rough(evidence.objective(Sites.sample(aliasing, groups)), start, Orders.of(order, groups));
    }

    /** Local distortion, displaced fat or a turned head show the coils as the calibration scan never saw them. */
    private Fit withRefinedCalibration(Fit fit) {
        CalibratedFrame frame = evidence.coils();
        FittedCalibration calibration = frame.calibration();
        if (fit.misfit() > frame.expectedError()
                && Math.min(aliasing.rows(), aliasing.columns()) >= LEAST_SIZE_TO_REFINE) {
            calibration.refine(frame.projection(), fit, workspace);
            if (evidence.residual(Sites.forFit(aliasing)).errorOf(fit.phases()) < CLEARLY_LESS * fit.misfit()) {
                return fit.follow(objective);
            }
            calibration.displaceTo(calibration.displacement(), frame.projection(), workspace);
        }
        boolean foldsLittle = aliasing.shots() == 1 && aliasing.aliases() <= MOST_ALIASES_FOR_FINEST;
        return foldsLittle ? fit.climb(objective, List.of(FINEST)) : fit;
    }
}
