package org.unghost.solver.run;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unghost.Noise;
import org.unghost.Settings;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.align.Alignment;
import org.unghost.solver.align.BlindAlignment;
import org.unghost.solver.align.NeighbourLine;
import org.unghost.solver.align.StackVote;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.CentralLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.calibration.LinearPhase;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Compression;
import org.unghost.solver.operator.RankRule;
import org.unghost.solver.phase.CalibratedFrame;
import org.unghost.solver.phase.FittedCalibration;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.BandCalibration;
import org.unghost.solver.unfold.CoilImages;
import org.unghost.solver.unfold.GroupLines;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.unfold.SharedImage;
import org.unghost.solver.work.Workspace;

/** A fully sampled scan's own central lines as its calibration, once phase correction has taken their ghost. */
record SelfCalibration(Coils coils, PhaseMaps phases) {
    /**
     * A calibration that holds the ghost accepts the ghost. So the rounds keep only singular values above this share
     * of the largest, and one direction at a pixel, which leaves the ghost no room.
     */
    private static final double THRESHOLD = 0.08;

    private static final int MOST_ROUNDS = 8;

    /** The rounds end once the phase fit lowers the cost by less than this. */
    private static final double LEAST_GAIN = 0.01;

    /** A second start must end with a nuclear norm of no more than this share of the first's. */
    private static final double CLEARLY_SIMPLER = 0.98;

    /** Fewer lines or columns than this show too little of a 2D phase. */
    private static final int LEAST_FIT_SIZE = 8;

    private static final Neighbourhood FIT_NEIGHBOURHOOD = Neighbourhood.disc(2);

    /** What the slice's lines alone say, just as {@link #of} finds it. */
    static Alignment alignment(RawSlice slice, Settings settings, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Measurements data = inImageColumns(slice, scope);
            CoilBasis basis = CoilBasis.of(data.lines(), data.coils(), slice.noise(), scope);
            int coils = Compression.of(settings, Aliasing.ofOneBand(data)).forModel(basis);
            return BlindAlignment.find(inVirtualCoils(data, basis, coils, scope), scope);
        }
    }

    private static Measurements inImageColumns(RawSlice slice, Workspace scope) {
        return new Measurements(
                slice.toImageColumns(slice.lines().copy(scope), scope), Lattice.dominant(slice.acquisition()));
    }

    /**
     * The result lives in {@code owner}.
     *
     * @param voted the polarity's line that the slice's stack has voted for
     */
    static SelfCalibration of(
            RawSlice slice,
            Compression compression,
            @Nullable LinearPhase voted,
            Workspace owner,
            Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Measurements data = inImageColumns(slice, scope);
            CoilBasis basis = CoilBasis.of(data.lines(), data.coils(), slice.noise(), scope);
            Measurements virtual = inVirtualCoils(data, basis, compression.forModel(basis), scope);
            Alignment alignment = BlindAlignment.find(virtual, scope);

            if (voted != null) {
                alignment = StackVote.heed(alignment, voted, virtual, scope);
            }
            Attempt best = new Attempt(data, slice.noise(), alignment.phases(), scope);
            if (!compression.onlyMerges() && best.canShowSmoothPhase(virtual.coils())) {
                double norm = best.removeSmoothPhase(virtual.coils());
                Optional<List<LinearPhase>> second = NeighbourLine.besides(alignment, virtual, scope);
                if (second.isPresent()) {
                    Attempt other = new Attempt(data, slice.noise(), second.get(), scope);
                    best = other.removeSmoothPhase(virtual.coils()) < CLEARLY_SIMPLER * norm ? other : best;
                }
            }
            CalibrationLines lines = best.lines;
            return new SelfCalibration(
                    new Coils(new CalibrationLines(lines.kSpace().copy(owner), lines.centre(), lines.basis(), true)),
                    best.phases);
        }
    }

    private static Measurements inVirtualCoils(Measurements data, CoilBasis basis, int coils, Workspace scope) {
        Stack virtual = Stack.allocate(scope, coils, data.lines().rows(), data.columns());
        basis.toVirtual(data.lines(), virtual, scope);
        return new Measurements(virtual, data.lattice());
    }

    /** The central lines and the phases that one start leads to. */
    private static final class Attempt {
        private final Measurements physical;
        private final Workspace scope;
        private final PhaseMaps phases;
        private final CalibrationLines lines;

        Attempt(Measurements physical, @Nullable Noise noise, List<LinearPhase> start, Workspace scope) {
            this.physical = physical;
            this.scope = scope;
            phases = PhaseMaps.ofLines(start);
            try (Workspace inner = scope.nested()) {
                Measurements aligned = new Measurements(physical.lines().copy(inner), physical.lattice());
                GroupLines.removeFrom(aligned, phases.lines(0), inner);
                Stack centre = Stack.allocate(inner, physical.coils(), CentralLines.OWN_LINES, physical.columns());
                aligned.mergeLines(centre);
                Fourier.alongReadout(centre, Direction.FORWARD, inner);
                lines = CalibrationLines.of(centre, physical.coils(), noise, true, scope);
            }
        }

        boolean canShowSmoothPhase(int coils) {
            return coils > Coils.FEW
                    && Math.min(lines.kSpace().rows(), lines.kSpace().columns()) >= LEAST_FIT_SIZE;
        }

        /**
         * Fits the phase and calibrates from the result, in turn.
         *
         * @return the last calibration matrix's nuclear norm over its Frobenius norm, which a ghost raises
         */
        double removeSmoothPhase(int coils) {
            Measurements data = inVirtualCoils(physical, lines.basis(), coils, scope);
            RankRule rule = Coils.rankRule(THRESHOLD, coils, FIT_NEIGHBOURHOOD);
            float[] spectrum = {};
            double gain = Double.POSITIVE_INFINITY;
            for (int i = 0; i < MOST_ROUNDS && gain >= LEAST_GAIN; i++) {
                try (Workspace round = scope.nested()) {
                    NullSpace rough = NullSpace.of(lines, coils, FIT_NEIGHBOURHOOD, rule, round);
                    spectrum = rough.singularValues();
                    List<BandCalibration> band = List.of(new BandCalibration(lines.central(coils), rough));
                    FittedCalibration calibration =
                            new FittedCalibration(Aliasing.ofOneBand(data), band, 1, round, round);
                    Projection projection =
                            CalibratedFrame.of(data, calibration, round).projection();
                    gain = PhaseTracker.improve(projection, phases, round);
                    rewriteLines(SharedImage.solve(projection, phases, round), round);
                }
            }
            double sum = 0;
            double squares = Double.MIN_NORMAL;
            for (float value : spectrum) {
                sum += value;
                squares += (double) value * value;
            }
            return sum / Math.sqrt(squares);
        }

        private void rewriteLines(SharedImage image, Workspace round) {
            Stack clean = CoilImages.of(image, new PhaseMaps(1, phases.shots()), CoilImages.Residual.SHARED, round)
                    .slice(0, image.model().coils());
            Fourier.toKSpace(clean, round);
            for (int coil = 0; coil < clean.channels(); coil++) {
                for (int row = 0; row < lines.kSpace().rows(); row++) {
                    clean.copyRow(coil, clean.rows() / 2 - lines.centre() + row, lines.kSpace(), coil, row);
                }
            }
        }
    }
}
