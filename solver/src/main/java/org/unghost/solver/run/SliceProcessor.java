package org.unghost.solver.run;

import org.jspecify.annotations.Nullable;
import org.unghost.Combination;
import org.unghost.InvalidScanException;
import org.unghost.Method;
import org.unghost.Sampling;
import org.unghost.Settings;
import org.unghost.bindings.Blas;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.combine.PrincipalComponent;
import org.unghost.solver.grid.Acquisition;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Findings;
import org.unghost.solver.method.Frame;
import org.unghost.solver.method.Plan;
import org.unghost.solver.method.Reconstruction;
import org.unghost.solver.phase.DriftTracker;
import org.unghost.solver.phase.PhaseMaps;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.work.Workspace;

/** The compute threads' side of a series: it prepares each frame, runs the method, and keeps what carries over. */
final class SliceProcessor {
    /** The shares of a job that are done when the method begins and ends. */
    private static final double PREPARED = 0.1;

    private static final double RECONSTRUCTED = 0.95;

    /** The state of a run of frames that are sampled alike. */
    private record Run(Plan plan, Reconstruction method, DriftTracker drift, PrincipalComponent component) {}

    private final Settings settings;
    private final Workspace owner;
    private @Nullable Coils coils;
    private @Nullable Run run;

    /** Without coils, the first frame that has a signal calibrates the series, in the memory of {@code owner}. */
    SliceProcessor(Settings settings, @Nullable Coils coils, Workspace owner) {
        this.settings = settings;
        this.coils = coils;
        this.owner = owner;
    }

    /** The same object for as long as the sampling stays the same. */
    Acquisition acquisitionOf(Sampling sampling) {
        Acquisition last = run == null ? null : run.plan.lattice().acquisition();
        return last != null && last.sampling().equals(sampling) ? last : new Acquisition(sampling);
    }

    Products process(RawSlice slice, Products.Wanted wanted, Workspace workspace) {
        int expected =
                coils == null ? slice.lines().channels() : coils.lines().basis().coils();
        if (slice.lines().channels() != expected) {
            throw new InvalidScanException(
                    "the scan has %d coils but its calibration has %d; they must come from the same coils"
                            .formatted(slice.lines().channels(), expected));
        }
        double scale = RawLines.normalise(slice.lines(), "the scan", workspace);
        Products products = scale == 0
                ? Finisher.empty(slice, settings, wanted, workspace)
                : correct(slice, scale, runFor(slice, workspace), wanted, workspace);
        wanted.monitor().progress(1);
        return products;
    }

    private Run runFor(RawSlice slice, Workspace workspace) {
        if (run == null
                || !run.plan.lattice().acquisition().equals(slice.acquisition())
                || run.plan.basis().coils() != slice.lines().channels()
                || run.plan.columns() != slice.readout().columns()) {
            Plan plan = plan(slice, workspace);
            run = new Run(
                    plan,
                    Reconstruction.of(plan, workspace),
                    new DriftTracker(plan.virtualCoils()),
                    new PrincipalComponent());
        }
        return run;
    }

    private Plan plan(RawSlice slice, Workspace workspace) {
        Lattice lattice = Lattice.dominant(slice.acquisition());
        int acceleration = slice.acquisition().acceleration();
        PhaseMaps guess = null;
        boolean needsCoils = settings.method() == Method.LINEAR || !Plan.onlyMerges(settings, acceleration);
        if (coils == null && acceleration == 1 && needsCoils) {
            SelfCalibration own = SelfCalibration.of(slice, lattice, owner, workspace);
            coils = own.coils();
            guess = own.alignment();
        }
        CoilBasis basis = coils == null
                ? CoilBasis.of(slice.lines(), slice.lines().channels(), slice.noise(), workspace)
                : coils.lines().basis();
        return new Plan(
                settings,
                lattice,
                slice.readout().columns(),
                basis,
                Plan.virtualCoils(settings, basis, acceleration),
                coils,
                guess);
    }

    private Products correct(RawSlice slice, double rawScale, Run run, Products.Wanted wanted, Workspace workspace) {
        Plan plan = run.plan;
        Findings findings = new Findings(settings.method());
        findings.compressedTo(plan.virtualCoils());
        if (plan.virtualCoils() < plan.acceleration()) {
            findings.warn(
                    "R=" + plan.acceleration() + " exceeds the number of coils, so aliasing is likely to remain.");
        }
        boolean everyCoil = wanted.kSpace() || settings.combination() == Combination.NONE;
        Stack raw = slice.lines();
        Stack virtual =
                Stack.allocate(workspace, everyCoil ? raw.channels() : plan.virtualCoils(), raw.rows(), raw.columns());
        plan.basis().toVirtual(raw, virtual, workspace);
        Measurements measured = new Measurements(slice.toImageColumns(virtual, workspace), plan.lattice());
        if (settings.correctDrift()) {
            findings.shiftedBy(run.drift.remove(measured, workspace));
        }
        Stack kept = measured.lines().slice(0, plan.virtualCoils());
        double norm = Math.sqrt(kept.energy());
        if (!(norm > 1e-6)) {
            throw new InvalidScanException("the scan has no signal in the coils that its calibration knows");
        }
        Blas.scale((float) (1 / norm), measured.lines().data());
        Frame frame = new Frame(
                plan,
                new Measurements(everyCoil ? kept.copy(workspace) : kept, plan.lattice()),
                slice.navigators(),
                new PhaseMaps(measured.groups()),
                findings,
                done -> wanted.monitor().progress(PREPARED + done * (RECONSTRUCTED - PREPARED)),
                workspace);
        wanted.monitor().progress(PREPARED);
        Finisher finisher = new Finisher(frame, measured, rawScale * norm, wanted);
        finisher.takeUncorrected();
        Stack images = run.method.reconstruct(frame);
        findings.warnOfUnused(settings);
        return finisher.finish(images, run.method.keepsMeasuredLines(), run.component);
    }
}
