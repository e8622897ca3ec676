package org.unghost.solver.estimate;

import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.unghost.Noise;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.CentralLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.BandCalibration;
import org.unghost.solver.unfold.CoilImages;
import org.unghost.solver.unfold.FoldedSets;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.unfold.SetInverse;

/** A fully sampled scan's own central lines as its calibration, once phase correction has taken their ghost. */
public record SelfCalibration(Coils coils, PhaseMaps phases) {
    /**
     * A calibration that holds the ghost accepts the ghost. So the rounds keep only singular values above this share
     * of the largest, and one direction at a pixel, which leaves the ghost no room.
     */
    private static final double THRESHOLD = 0.08;

    private static final Neighbourhood NEIGHBOURHOOD = Neighbourhood.disc(2);
    private static final int MOST_ROUNDS = 12;

    /** The rounds end once the phase fit lowers the cost by less than this. */
    private static final double LEAST_GAIN = 0.002;

    /** A first round gains up to half of this from a scan without any ghost, by bending the phase to its coarse coils. */
    private static final double FIRST_GAIN = 0.015;

    /** What the frame's lines alone say, as {@link #of} finds it before the gradient is known. */
    public static Alignment alignment(Echoes frame, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            return LineSearch.align(evidenceOf(frame.copy(scope).inImageColumns(scope), frame.noise(), scope), null);
        }
    }

    private static Evidence evidenceOf(Measurements physical, @Nullable Noise noise, Workspace scope) {
        CoilBasis basis = CoilBasis.of(physical.lines(), physical.coils(), noise, scope);
        return new Evidence(
                inVirtualCoils(physical, basis, Math.min(Evidence.COILS_FOR_IMAGE, basis.liveCount()), scope), scope);
    }

    private static Measurements inVirtualCoils(Measurements data, CoilBasis basis, int coils, Workspace scope) {
        Stack virtual = Stack.unwritten(scope, coils, data.lines().rows(), data.columns());
        basis.toVirtual(data.lines(), virtual, scope);
        return new Measurements(virtual, data.lattice());
    }

    /**
     * The result lives in {@code owner}.
     *
     * @param terms what is known of the gradient's errors
     * @param modelled how many virtual coils the calibration is to cover
     * @param voted the polarity's line that the slice's stack has voted for
     */
    public static SelfCalibration of(
            Echoes frame,
            LineTerms terms,
            Detail detail,
            ToIntFunction<CoilBasis> modelled,
            @Nullable LinearPhase voted,
            Workspace owner,
            Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Measurements physical = frame.copy(scope).inImageColumns(terms, scope);
            Evidence evidence = evidenceOf(physical, frame.noise(), scope);
            Fit best = new Search(evidence, detail, new Descents()).fromBestOf(candidates(evidence, detail, voted));
            PhaseMaps phases = best.phases();
            CalibrationLines lines = linesOf(physical, phases, frame.noise(), owner, scope);
            int coils = modelled.applyAsInt(lines.basis());
            if (detail != Detail.LINEAR && coils > Coils.FEW && evidence.showsCurves()) {
                phases = improve(
                        lines, inVirtualCoils(physical, lines.basis(), coils, scope), phases, best.scale() == 1, scope);
            }
            return new SelfCalibration(new Coils(lines), phases);
        }
    }

    private static List<PhaseMaps> candidates(Evidence evidence, Detail detail, @Nullable LinearPhase voted) {
        Alignment found = LineSearch.align(evidence, voted);
        Optional<PhaseMaps> other = detail == Detail.LINEAR
                ? Optional.empty()
                : NeighbourLine.besides(found, evidence.data(), evidence.workspace());
        return Stream.concat(Stream.of(found.phases()), other.stream()).toList();
    }

    private static CalibrationLines linesOf(
            Measurements physical, PhaseMaps phases, @Nullable Noise noise, Workspace owner, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Measurements whole =
                    new Measurements(physical.lines(), physical.lattice().holdingEveryLine());
            Stack images = SetInverse.images(FoldedSets.of(whole, Aliasing.ofOneBand(whole), scope), phases, scope);
            return CalibrationLines.of(
                    CentralLines.ofImages(images, physical.train(), scope), physical.coils(), noise, true, owner);
        }
    }

    /** Fits the phase to the lines and writes them anew from the image, in turn. Without air, nothing holds fine or long steps back. */
    private static PhaseMaps improve(
            CalibrationLines lines, Measurements data, PhaseMaps start, boolean hasAir, Workspace scope) {
        int coils = data.coils();
        Aliasing aliasing = Aliasing.ofOneBand(data);
        FoldedSets folded = FoldedSets.of(data, aliasing, scope);
        PhaseMaps phases = start;
        double gain = Double.POSITIVE_INFINITY;
        for (int i = 0; i < MOST_ROUNDS && gain >= LEAST_GAIN; i++) {
            try (Workspace round = scope.nested()) {
                NullSpace rough = NullSpace.of(
                        lines, coils, NEIGHBOURHOOD, Coils.rankRule(THRESHOLD, coils, NEIGHBOURHOOD), round);
                List<BandCalibration> band = List.of(new BandCalibration(lines.central(coils), rough));
                Projection projection =
                        new Projection(new FittedCalibration(aliasing, band, 1, round, round).model(), folded, round);
                Fit fit = Fit.of(
                        new CoilResidual(projection, Sites.sample(aliasing, aliasing.groups()), round),
                        phases,
                        new Orders(hasAir ? 6 : 4, 1));
                if (i == 0 && fit.outcome().gain() < FIRST_GAIN) {
                    break;
                }
                // The calibration still holds part of the ghost, so a fit goes half the way at most.
                PhaseMaps before = phases;
                phases = fit.phases().copy();
                double over = i > 0 && hasAir ? 1 : 0;
                phases.add(over, fit.phases());
                phases.add(-over, before);
                gain = fit.outcome().gain();
                CentralLines.ofImages(
                                CoilImages.ofShared(projection, phases, round).slice(0, coils), data.train(), round)
                        .copyTo(lines.central(coils));
            }
        }
        return phases;
    }
}
