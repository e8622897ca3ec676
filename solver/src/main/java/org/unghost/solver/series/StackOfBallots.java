package org.unghost.solver.series;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.unghost.EpiSlice;
import org.unghost.Series;
import org.unghost.SliceStack;
import org.unghost.solver.assess.EchoShape;
import org.unghost.solver.estimate.Alignment;
import org.unghost.solver.estimate.Extent;
import org.unghost.solver.estimate.SelfCalibration;
import org.unghost.solver.estimate.StackVote;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Job;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.PhaseMaps;

/** Collects each slice's own alignment, and hands a series the line that the {@link StackVote} gives its position. */
final class StackOfBallots implements SliceStack {
    private static final Alignment NO_SAY = new Alignment(new PhaseMaps(1, 1), 0, 0, new Extent(0, 0));

    private final PooledCorrector corrector;
    private final SortedMap<Double, Alignment> ballots = new ConcurrentSkipListMap<>();

    StackOfBallots(PooledCorrector corrector) {
        this.corrector = corrector;
    }

    @Override
    public boolean add(double position, EpiSlice frame) {
        Alignment ballot = frame.sampling().acceleration() > 1 ? NO_SAY : align(frame);
        ballots.put(finite(position), ballot);
        return ballot.evidence() > 0;
    }

    private Alignment align(EpiSlice frame) {
        try (Job job =
                corrector.begin(new MemoryEstimate(frame, 1, false, corrector.settings()), Products.Wanted.IMAGE, 0)) {
            Workspace workspace = job.workspace();
            Echoes slice = Echoes.of(
                    frame.kSpace(),
                    corrector.trainOf(frame.sampling()),
                    Trajectory.of(frame.kSpace().readout()),
                    workspace);
            return job.compute(() -> {
                Echoes.Cleaned cleaned =
                        slice.clean("the scan", corrector.settings().repairSpikes(), workspace);
                boolean showsObject = cleaned.scale() > 0
                        && EchoShape.of(slice.lines(), cleaned.energies(), workspace)
                                .flaw()
                                .isEmpty();
                return showsObject ? SelfCalibration.alignment(slice, workspace) : NO_SAY;
            });
        }
    }

    @Override
    public Series series(double position) {
        List<LinearPhase> voted = StackVote.decide(new TreeMap<>(ballots), finite(position)).stream()
                .toList();
        SliceSeries series = corrector.selfCalibrating();
        series.expect(voted);
        return series;
    }

    private static double finite(double position) {
        if (!Double.isFinite(position)) {
            throw new IllegalArgumentException("a slice's position is " + position);
        }
        return position;
    }
}
