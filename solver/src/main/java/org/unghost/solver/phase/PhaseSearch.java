package org.unghost.solver.phase;

import static org.unghost.solver.phase.PhaseLadder.ROUGH_TOLERANCE;

import java.util.List;
import org.unghost.solver.align.Alignment;
import org.unghost.solver.align.BlindAlignment;
import org.unghost.solver.calibration.LinearPhase;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.phase.PhaseFit.Orders;
import org.unghost.solver.phase.PhaseLadder.Rung;
import org.unghost.solver.prepare.NoiseLevel;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.unfold.SharedImage;
import org.unghost.solver.work.Workspace;

/** Finds one frame's phases with the help of a calibration, which it fits to the frame on the way. */
final class PhaseSearch {
    private static final int MOST_MOVES = 5;

    /** Coils beyond the number of pixels that fold, with which a shot can be unfolded alone. */
    private static final int SPARE_COILS = 2;

    /** Constants for the shots are worth a fit unless they leave this many times the error of the rough phases. */
    private static final double HOPELESS = 3;

    /** Rough phases need no polynomials first, and are corrected from this order on. */
    private static final int ORDER_FOR_ROUGH = 6;

    /** A refined calibration must leave no more than this share of the error. It fits the scan's noise a little too. */
    private static final double REFINEMENT_GAIN = 0.9;

    /** A smaller scan has too few lines of its own to calibrate from. */
    private static final int LEAST_SIZE_TO_REFINE = 24;

    /** The finest polarity phase would bend to explain any misfit, unless the calibration is sound and little folds. */
    private static final Orders FINEST = new Orders(6, 1);

    private static final int MOST_ALIASES_FOR_FINEST = 4;

    /** The share of a frame's energy that a sound calibration leaves unexplained without any noise. */
    private static final double MODEL_ERROR = 5e-4;

    private final Detail detail;
    private final Measurements data;
    private final FittedCalibration calibration;
    private final Projection projection;
    private final Aliasing aliasing;
    private final Workspace workspace;
    private final Displacement displacement;
    private final CalibratedCost cost;
    private final PhaseLadder ladder;
    private final double expectedError;

    PhaseSearch(Detail detail, CalibratedFrame frame, Workspace workspace) {
        this.detail = detail;
        this.workspace = workspace;
        data = frame.data();
        calibration = frame.calibration();
        projection = frame.projection();
        aliasing = projection.aliasing();
        displacement = new Displacement(calibration, projection, workspace);
        cost = new CalibratedCost(projection, Sites.forFit(aliasing), workspace);
        ladder = new PhaseLadder(cost);
        double noise = NoiseLevel.variance(data, workspace) * aliasing.lattice().period() * cost.freedom();
        expectedError = noise + MODEL_ERROR * projection.data().meanEnergy();
    }

    /** From no guess at all, and from the calibration as it was acquired. */
    Rung afresh() {
        calibration.displaceTo(0, projection, workspace);
        int groups = unfoldsShotsAlone() ? 2 : aliasing.groups();
        PhaseLadder coarse = new PhaseLadder(new CalibratedCost(projection, Sites.sample(aliasing, groups), workspace));
        int shotOrder = groups == 2 ? Orders.FIXED : 0;
        PhaseMaps phases = coarse.fit(searchLines(groups), new Orders(0, shotOrder), ROUGH_TOLERANCE)
                .phases();
        if (detail == Detail.LINEAR) {
            return withShots(phases);
        }
        // A wrong displacement passes for a phase, the more so the finer that is. So each is improved in turn.
        if (displacement.improve(phases, groups, true)) {
            phases = coarse.fit(searchLines(groups), new Orders(0, shotOrder), ROUGH_TOLERANCE)
                    .phases();
            phases = displace(coarse, phases, new Orders(0, shotOrder), groups, true);
        }
        if (detail == Detail.SMOOTH) {
            phases = coarse.fit(phases, new Orders(1, shotOrder), ROUGH_TOLERANCE)
                    .phases();
            phases = displace(coarse, phases, new Orders(1, shotOrder), groups, false);
        }
        Rung rung = withShots(displacement.settleAmbiguity(phases));
        for (int i = 0; i < MOST_MOVES && displacement.improve(rung.phases(), aliasing.groups(), false); i++) {
            rung = ladder.refit(rung);
        }
        return detail == Detail.SMOOTH ? withRefinedCalibration(rung) : rung;
    }

    /** From phases that are nearly right, with a calibration that is. */
    Rung from(PhaseMaps guess) {
        return withShots(guess, guess.order() > 1 ? guess.order() : lowestOrder());
    }

    /** From the last frame's result. Shots differ at random from frame to frame, so only the polarity carries over. */
    Rung following(Rung last) {
        if (aliasing.shots() == 1) {
            return ladder.refit(last);
        }
        PhaseMaps polarity = last.phases().withShots(null);
        int order = last.fit().orders().polarity();
        return withShots(unfoldsShotsAlone() ? polarity : searchShots(polarity), order);
    }

    /** What a sound calibration and the noise leave of a set, on average. */
    double expectedError() {
        return expectedError;
    }

    private boolean unfoldsShotsAlone() {
        return aliasing.shots() > 1 && projection.model().coils() >= aliasing.aliases() / 2 + SPARE_COILS;
    }

    private boolean foldsNothing() {
        return aliasing.aliases() == aliasing.groups();
    }

    /** Few coils make a cost too shallow to search: there may be hardly any air to tell by. */
    private PhaseMaps searchLines(int groups) {
        CalibratedCost sparse = new CalibratedCost(projection, Sites.sparse(aliasing, groups), workspace);
        if (foldsNothing() && groups == aliasing.groups() && (detail != Detail.SMOOTH || groups > 2)) {
            return placed(BlindAlignment.find(data, workspace).phases(), projection, workspace);
        }
        return CoarseSearch.run(sparse, new PhaseMaps(aliasing.bands(), aliasing.shots()), groups / 2);
    }

    private PhaseMaps searchShots(PhaseMaps polarity) {
        if (foldsNothing()) {
            Alignment shots = BlindAlignment.refinePolarity(data, polarity.line(0, 1), workspace);
            return PhaseMaps.ofLines(shots.phases()).withPolarityOf(polarity);
        }
        CalibratedCost sparse = new CalibratedCost(projection, Sites.sparse(aliasing, aliasing.groups()), workspace);
        return CoarseSearch.ofShots(sparse, polarity);
    }

    /** Of the lines that give the same image in different places, those that put it where the calibration has it. */
    static PhaseMaps placed(List<LinearPhase> lines, Projection projection, Workspace workspace) {
        Aliasing aliasing = projection.aliasing();
        try (Workspace scope = workspace.nested()) {
            CalibratedCost cost = new CalibratedCost(projection, Sites.sparse(aliasing, aliasing.groups()), scope);
            PhaseMaps best = PhaseMaps.ofLines(lines);
            double least = Double.POSITIVE_INFINITY;
            for (List<LinearPhase> variant : BlindAlignment.shiftedVariants(lines, aliasing.lattice())) {
                cost.value(PhaseMaps.ofLines(variant));
                if (cost.meanError() < least) {
                    least = cost.meanError();
                    best = PhaseMaps.ofLines(variant);
                }
            }
            return best;
        }
    }

    private PhaseMaps displace(PhaseLadder coarse, PhaseMaps start, Orders orders, int groups, boolean widely) {
        PhaseMaps phases = start;
        for (int i = 0; i < MOST_MOVES && displacement.improve(phases, groups, widely && i == 0); i++) {
            phases = coarse.fit(phases, orders, ROUGH_TOLERANCE).phases();
        }
        return phases;
    }

    private Rung withShots(PhaseMaps phases) {
        return withShots(phases, lowestOrder());
    }

    /** A plane first: the higher terms would lead a rough start astray. */
    private int lowestOrder() {
        return detail == Detail.SMOOTH ? 1 : 0;
    }

    /** Climbs from a polarity's phase of this order. Where the shots cannot be unfolded alone, their lines come with it. */
    private Rung withShots(PhaseMaps phases, int order) {
        List<Orders> rungs = detail.rungs(aliasing.shots());
        Orders lowest = new Orders(order, Math.min(order, 1));
        double tolerance = rungs.isEmpty() ? PhaseLadder.tolerance(phases) : ROUGH_TOLERANCE;
        if (!unfoldsShotsAlone()) {
            return finish(ladder.fit(phases, lowest, tolerance), rungs);
        }
        ShotPhases shots = new ShotPhases(projection, phases, workspace);
        PhaseMaps constants = shots.constants();
        if (detail != Detail.SMOOTH) {
            return finish(ladder.fit(constants, lowest, tolerance), rungs);
        }
        for (int round = 0; round < aliasing.aliases() / 4; round++) {
            shots.improve();
        }
        double roughError = error(shots.phases());
        if (error(constants) < HOPELESS * roughError) {
            Rung tied = finish(ladder.fit(constants, lowest, tolerance), rungs);
            if (tied.error() < roughError) {
                return tied;
            }
        }
        Orders first = new Orders(rungs.getFirst().polarity(), ORDER_FOR_ROUGH);
        Rung loose = ladder.fit(shots.phases(), first, PhaseLadder.tolerance(phases));
        return ladder.climb(
                loose,
                rungs.stream().filter(rung -> rung.shots() > ORDER_FOR_ROUGH).toList());
    }

    /** Where no finer order pays, the rough fit is completed. */
    private Rung finish(Rung rough, List<Orders> rungs) {
        Rung best = ladder.climb(rough, rungs);
        return best.equals(rough) && !rungs.isEmpty() ? ladder.refit(rough) : best;
    }

    private double error(PhaseMaps phases) {
        cost.value(phases);
        return cost.meanError();
    }

    /** Local distortion, displaced fat or a turned head show the coils as the calibration scan never saw them. */
    private Rung withRefinedCalibration(Rung rung) {

        if (rung.error() > expectedError() && Math.min(aliasing.rows(), aliasing.columns()) >= LEAST_SIZE_TO_REFINE) {
            try (Workspace scope = workspace.nested()) {
                calibration.refine(
                        SharedImage.solve(projection, rung.phases(), scope),
                        rung.error() / projection.data().meanEnergy(),
                        scope);
            }
            double error = error(rung.phases());
            if (error < REFINEMENT_GAIN * rung.error()) {
                return ladder.refit(rung);
            }
            calibration.displaceTo(calibration.displacement(), projection, workspace);
        }
        boolean foldsLittle = aliasing.shots() == 1 && aliasing.aliases() <= MOST_ALIASES_FOR_FINEST;
        return foldsLittle ? ladder.climb(rung, List.of(FINEST)) : rung;
    }
}
