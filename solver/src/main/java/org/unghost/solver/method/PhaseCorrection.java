package org.unghost.solver.method;

import java.util.List;
import org.unghost.Polarity;
import org.unghost.solver.assess.Misfit;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.estimate.CalibratedFrame;
import org.unghost.solver.estimate.Detail;
import org.unghost.solver.estimate.ErrorModel;
import org.unghost.solver.estimate.Estimator;
import org.unghost.solver.estimate.Evidence;
import org.unghost.solver.estimate.LineFit;
import org.unghost.solver.estimate.Navigators;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.Lattice;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.SharedImage;

/** Estimates each group's phase and reconstructs one image for all: a method of its own, and the low-rank start. */
public final class PhaseCorrection implements Reconstruction {
    /** The image that all groups share, the straight lines nearest to its phases, a set's noise, and whether they were searched. */
    record Started(SharedImage image, PhaseMaps linear, double noise, boolean searched) {}

    private final boolean straight;
    private final boolean coilsDecide;
    private final Estimator estimator;

    public PhaseCorrection(Plan plan, Detail detail) {
        straight = detail == Detail.LINEAR;
        coilsDecide = !plan.isFullySampled() || !(straight || calibrationShowsLittle(plan));
        boolean stiff = !straight && plan.hasFewCoils() && !plan.isFullySampled();
        estimator = new Estimator(stiff ? Detail.QUADRATIC : detail, plan.alignmentGuess(), plan.voted());
    }

    /** One coil shows only where there is air. Two show no more, unless a calibration scan gives their profiles. */
    private static boolean calibrationShowsLittle(Plan plan) {
        Coils coils = plan.coils();
        return plan.virtualCoils() == 1
                || (plan.hasFewCoils() && (coils == null || coils.lines().fromScan()));
    }

    /** Estimates the phases, and takes their straight lines out of the frame. */
    void align(Frame frame) {
        frame.align(estimate(frame).linear());
    }

    /** Estimates the phases and unfolds. The frame is not aligned yet. */
    Started start(Frame frame) {
        ErrorModel errors = estimate(frame);
        return new Started(
                SharedImage.solve(frame.calibrated().projection(), errors.phases(), frame.workspace()),
                errors.linear(),
                errors.noise(),
                estimator.hasSearched());
    }

    @Override
    public Stack reconstruct(Frame frame) {
        if (straight) {
            return merge(frame, estimate(frame).linear());
        }
        Started started = start(frame);
        return frame.alignedImages(started.image, started.linear, 0);
    }

    /** Merged lines give every group the same image, and with many shots its copies would take gigabytes. */
    @Override
    public Images reconstruct(Frame frame, boolean forMagnitude, boolean coilsToo) {
        Plan plan = frame.plan();
        if (!forMagnitude || !straight || !plan.isFullySampled()) {
            return Reconstruction.super.reconstruct(frame, forMagnitude, coilsToo);
        }
        align(frame);
        BandImages once = new BandImages(frame.data().mergedOnce(frame.workspace()), 1, 1);
        return new Images(
                once, coilsToo ? new BandImages(frame.data().merged(frame.workspace()), plan.aliasing()) : once);
    }

    /** One image from all lines, aligned by the given straight lines. Full sampling needs no calibration for that. */
    public static Stack merge(Frame frame, PhaseMaps linear) {
        if (frame.plan().isFullySampled()) {
            frame.align(linear);
            return frame.data().merged(frame.workspace());
        }
        SharedImage image = SharedImage.solve(frame.calibrated().projection(), linear, frame.workspace());
        return frame.alignedImages(image, linear, 0);
    }

    private Evidence evidence(Frame frame) {
        // Straight lines that a scan's own image gives need no calibration of its own.
        boolean alone =
                straight && !coilsDecide && frame.plan().requireCoils().lines().fromScan();
        return new Evidence(frame.data(), alone ? null : frame.calibrated(), coilsDecide, frame.workspace());
    }

    /** The gradient is fitted where the phases had to be searched, and the shots in every frame. */
    private ErrorModel withLineTerms(Frame frame, ErrorModel found) {
        ErrorModel errors = found;
        if (estimator.hasSearched() && frame.take(lineFit(frame).ofGradient(candidates(frame, found)))) {
            errors = estimator.searchAgain(evidence(frame));
            errors = frame.take(lineFit(frame).ofGradient(List.of())) ? estimator.adjust(evidence(frame)) : errors;
        }
        if (frame.plan().aliasing().freeShots() > 1 && frame.take(lineFit(frame).ofShots())) {
            errors = estimator.searchShotsAgain(evidence(frame));
            errors = frame.take(lineFit(frame).ofShots()) ? estimator.adjust(evidence(frame)) : errors;
        }
        return errors;
    }

    private LineFit lineFit(Frame frame) {
        return new LineFit(frame.lines(), estimator.lineCost(evidence(frame)), frame.workspace());
    }

    /** No errors at all, and the delay that parts the echoes as far as the navigators' or else the image's lie apart. */
    private static List<LineTerms> candidates(Frame frame, ErrorModel found) {
        Trajectory trajectory = frame.plan().trajectory();
        if (trajectory.isEven()) {
            return List.of(LineTerms.NONE);
        }
        LinearPhase line = frame.navigators()
                .flatMap(navigators -> Navigators.phase(navigators, frame.workspace()))
                .orElse(found.linear().line(0, 1));
        double delay =
                line.echoShift() / 2 / trajectory.shapes(Polarity.FORWARD).at(0, 0);
        return List.of(LineTerms.NONE, LineTerms.NONE.with(LineTerms.DELAY, delay));
    }

    private ErrorModel estimate(Frame frame) {
        ErrorModel found = estimator.next(evidence(frame));
        ErrorModel errors =
                LineTerms.areFitted(frame.plan().settings()) && !straight ? withLineTerms(frame, found) : found;
        if (coilsDecide) {
            CalibratedFrame calibrated = frame.calibrated();
            Lattice lattice = frame.plan().lattice();
            double pixels =
                    calibrated.calibration().displacement() * lattice.train().lines() / lattice.rows();
            double misfit = Misfit.ofModel(calibrated, errors.phases(), estimator.residual(), frame.workspace());
            for (Findings findings : frame.bandFindings()) {
                findings.misfits(misfit);
                findings.noisy(errors.noise() / calibrated.projection().data().meanEnergy());
                findings.calibrationFitted(pixels, calibrated.calibration().isRefined());
            }
        } else if (!errors.phases().isStraight()) {
            frame.findings().guessed(Misfit.ofGuess(evidence(frame), errors, frame.workspace()));
        }
        return errors;
    }
}
