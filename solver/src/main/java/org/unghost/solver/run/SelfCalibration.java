package org.unghost.solver.run;

import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.lowrank.RankRule;
import org.unghost.solver.phase.PhaseMaps;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.phase.PhaseTracker.Detail;
import org.unghost.solver.phase.SharedImage;
import org.unghost.solver.work.Workspace;

/** A fully sampled scan's own central lines as its calibration, once phase correction has taken most of their ghost. */
record SelfCalibration(Coils coils, PhaseMaps alignment) {
    private static final int LINES = 32;

    /**
     * A calibration that holds the ghost accepts the ghost. So the first keeps only singular values above this share of
     * the largest, which no ghost reaches; the 2D phase fitted with it gives cleaner lines, which allow a finer one.
     */
    private static final double[] THRESHOLDS = {0.25, 0.1};

    /** The strongest virtual coils are enough to find a phase. */
    private static final int FIT_COILS = 8;

    /** Fewer lines or columns than this show too little of a 2D phase. */
    private static final int LEAST_FIT_SIZE = 8;

    private static final Neighbourhood FIT_NEIGHBOURHOOD = Neighbourhood.disc(2);

    /** The result lives in {@code owner}. */
    static SelfCalibration of(RawSlice slice, Lattice lattice, Workspace owner, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Measurements data =
                    new Measurements(slice.toImageColumns(slice.lines().copy(scope), scope), lattice);
            PhaseMaps alignment = new PhaseTracker(Detail.LINEAR, null)
                    .next(data, null, scope)
                    .linear();
            alignment.removeLinearFrom(data, scope);
            Stack centre = Stack.allocate(scope, data.coils(), LINES, data.columns());
            data.mergeLines(centre);
            Fourier.alongReadout(centre, Direction.FORWARD, scope);
            CalibrationLines lines = CalibrationLines.of(centre, data.coils(), slice.noise(), true, owner);
            int shortest = Math.min(lines.kSpace().rows(), lines.kSpace().columns());
            if (lines.basis().liveCount() > Coils.FEW && shortest >= LEAST_FIT_SIZE) {
                removeSmoothPhase(lines, data, scope);
            }
            return new SelfCalibration(new Coils(lines), alignment);
        }
    }

    /** Rewrites the lines in place, without the ghost of a 2D phase. */
    private static void removeSmoothPhase(CalibrationLines lines, Measurements aligned, Workspace scope) {
        int live = lines.basis().liveCount();
        Stack virtual =
                Stack.allocate(scope, Math.min(FIT_COILS, live), aligned.lines().rows(), aligned.columns());
        lines.basis().toVirtual(aligned.lines(), virtual, scope);
        Measurements data = new Measurements(virtual, aligned.lattice());
        PhaseMaps phases = new PhaseMaps(data.groups());
        for (double threshold : THRESHOLDS) {
            try (Workspace round = scope.nested()) {
                RankRule rule = Coils.rankRule(threshold, data.coils(), FIT_NEIGHBOURHOOD);
                NullSpace rough = NullSpace.of(lines, data.coils(), FIT_NEIGHBOURHOOD, rule, round);
                phases = new PhaseTracker(Detail.SMOOTH, phases)
                        .next(data, rough, round)
                        .phases();
                Stack clean =
                        SharedImage.reconstruct(data, rough, phases, round).slice(0, data.coils());
                Fourier.toKSpace(clean, round);
                for (int coil = 0; coil < data.coils(); coil++) {
                    for (int row = 0; row < lines.kSpace().rows(); row++) {
                        clean.copyRow(coil, clean.rows() / 2 - lines.centre() + row, lines.kSpace(), coil, row);
                    }
                }
            }
        }
    }
}
