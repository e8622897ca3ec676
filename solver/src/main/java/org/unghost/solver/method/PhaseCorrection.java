package org.unghost.solver.method;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.judge.Misfit;
import org.unghost.solver.phase.BlindTracker;
import org.unghost.solver.phase.CalibratedFrame;
import org.unghost.solver.phase.Detail;
import org.unghost.solver.phase.PhaseEstimate;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.unfold.CoilImages;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.unfold.SharedImage;

/** Estimates each group's phase and reconstructs one image for all: a method of its own, and the low-rank start. */
final class PhaseCorrection implements Reconstruction {
    /** The image that all groups share, and the straight lines nearest to its phases. */
    record Started(SharedImage image, PhaseMaps linear) {}

    /** Phases, and the frame's projection if finding them took one. */
    private record Found(PhaseEstimate estimate, @Nullable Projection projection) {}

    private Detail detail;
    private @Nullable Function<Frame, Found> estimator;

    /** A series' first frame may lower the detail. */
    PhaseCorrection(Detail wanted) {
        detail = wanted;
    }

    /** Estimates the phases, and takes their straight lines out of the frame. */
    void align(Frame frame) {
        frame.align(find(frame).estimate.linear());
    }

    /** Estimates the phases and unfolds. The frame is not aligned yet. */
    Started start(Frame frame) {
        return start(frame, find(frame));
    }

    private static Started start(Frame frame, Found found) {
        Projection projection = found.projection == null ? frame.calibrated().projection() : found.projection;
        return new Started(
                SharedImage.solve(projection, found.estimate.phases(), frame.workspace()), found.estimate.linear());
    }

    @Override
    public Stack reconstruct(Frame frame) {
        Found found = find(frame);
        if (detail == Detail.LINEAR && frame.plan().isFullySampled()) {
            return merge(frame, found.estimate.linear());
        }
        Started started = start(frame, found);
        return frame.alignedImages(started.image, started.linear, CoilImages.Residual.SHARED);
    }

    /** One image from all lines, aligned by the given straight lines. Full sampling needs no calibration for that. */
    static Stack merge(Frame frame, PhaseMaps linear) {
        if (frame.plan().isFullySampled()) {
            frame.align(linear);
            return frame.data().merged(frame.workspace());
        }
        SharedImage image = SharedImage.solve(frame.calibrated().projection(), linear, frame.workspace());
        return frame.alignedImages(image, linear, CoilImages.Residual.SHARED);
    }

    private Found find(Frame frame) {
        if (estimator == null) {
            detail = detail == Detail.LINEAR ? detail : PhaseDetail.supportedBy(frame);
            estimator = detail == Detail.LINEAR && frame.plan().isFullySampled()
                    ? blind(frame.plan())
                    : calibrated(frame.plan());
        }
        return estimator.apply(frame);
    }

    /** A scan's own lines cannot say where the object is: they were aligned by this very estimate. */
    private static Function<Frame, Found> blind(Plan plan) {
        BlindTracker tracker = new BlindTracker(plan.alignmentGuess());
        boolean ownLines = plan.requireCoils().lines().fromScan();
        return frame -> {
            Supplier<Optional<Projection>> calibration = () ->
                    ownLines ? Optional.empty() : Optional.of(frame.calibrated().projection());
            if (!ownLines) {
                frame.nullSpace();
            }
            return new Found(tracker.next(frame.data(), calibration, frame.workspace()), null);
        };
    }

    private Function<Frame, Found> calibrated(Plan plan) {
        PhaseTracker tracker = new PhaseTracker(detail, plan.alignmentGuess());
        return frame -> {
            CalibratedFrame calibrated = frame.calibrated();
            PhaseEstimate estimate = tracker.next(calibrated, frame.workspace());
            double pixels = calibrated.calibration().displacement()
                    * plan.lattice().acquisition().sampling().lines()
                    / plan.lattice().rows();
            double misfit = Misfit.ofModel(calibrated, estimate.phases(), frame.workspace());
            for (Findings findings : frame.bandFindings()) {
                findings.misfits(misfit);
                findings.calibrationFitted(pixels, calibrated.calibration().isRefined());
            }

            return new Found(estimate, calibrated.projection());
        };
    }
}
