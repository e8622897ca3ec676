package org.unghost.solver.run;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.unghost.Combination;
import org.unghost.InvalidScanException;
import org.unghost.Method;
import org.unghost.Sampling;
import org.unghost.Settings;
import org.unghost.bindings.Blas;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.combine.PrincipalComponent;
import org.unghost.solver.grid.Acquisition;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Compression;
import org.unghost.solver.method.Findings;
import org.unghost.solver.method.Frame;
import org.unghost.solver.method.Plan;
import org.unghost.solver.method.Reconstruction;
import org.unghost.solver.method.SeriesCalibration;
import org.unghost.solver.phase.DriftTracker;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.work.Workspace;

/** The compute threads' side of a series: it prepares each frame, runs the method, and keeps what carries over. */
final class SliceProcessor {
    /** The shares of a job that are done when the method begins and ends. */
    private static final double PREPARED = 0.1;

    private static final double RECONSTRUCTED = 0.95;

    /** The state of a run of frames that are sampled alike. */
    private record Run(
            Plan plan,
            SeriesCalibration calibration,
            Reconstruction method,
            DriftTracker drift,
            List<PrincipalComponent> components) {}

    private final Settings settings;
    private final List<Coils> given;
    private final List<Double> shifts;
    private final Workspace coilsMemory;
    private final Workspace runMemory;
    private List<Coils> bands = List.of();
    private @Nullable Run run;

    /**
     * Without calibrations, the first frame that has a signal calibrates the series.
     *
     * @param shifts one for each band
     * @param owner holds what carries over
     */
    SliceProcessor(Settings settings, List<Coils> calibrations, List<Double> shifts, Workspace owner) {
        this.settings = settings;
        this.shifts = shifts;
        given = calibrations;
        coilsMemory = owner.part();
        runMemory = owner.part();
    }

    /** Of one slice, which calibrates itself. */
    SliceProcessor(Settings settings, Workspace owner) {
        this(settings, List.of(), List.of(0.0), owner);
    }

    /** The same object for as long as the sampling stays the same. */
    Acquisition acquisitionOf(Sampling sampling) {
        Acquisition last = run == null ? null : run.plan.lattice().acquisition();
        return last != null && last.sampling().equals(sampling) ? last : new Acquisition(sampling);
    }

    /** Each band's products. */
    List<Products> process(RawSlice slice, Products.Wanted wanted, Workspace workspace) {
        for (Coils coils : given.isEmpty() ? bands : given) {
            if (slice.lines().channels() != coils.lines().basis().coils()) {
                throw new InvalidScanException(
                        "the scan has %d coils but its calibration has %d; they must come from the same coils"
                                .formatted(
                                        slice.lines().channels(),
                                        coils.lines().basis().coils()));
            }
        }
        double scale = RawLines.normalise(slice.lines(), "the scan", workspace);
        List<Products> products;
        try {
            products = scale == 0
                    ? Collections.nCopies(shifts.size(), Finisher.empty(slice, settings, wanted, workspace))
                    : correct(slice, scale, runFor(slice, workspace), wanted, workspace);
        } catch (RuntimeException | Error e) {
            // The frame may have left the run's calibration half changed.
            endRun();
            throw e;
        }
        wanted.monitor().progress(1);
        return products;
    }

    private void endRun() {
        run = null;
        runMemory.close();
    }

    private Run runFor(RawSlice slice, Workspace workspace) {
        if (run == null
                || !run.plan.lattice().acquisition().equals(slice.acquisition())
                || run.plan.basis().coils() != slice.lines().channels()
                || run.plan.columns() != slice.readout().columns()) {
            endRun();
            Plan plan = plan(slice, workspace);
            run = new Run(
                    plan,
                    new SeriesCalibration(plan, runMemory),
                    Reconstruction.of(plan, workspace),
                    new DriftTracker(plan.virtualCoils()),
                    Stream.generate(PrincipalComponent::new)
                            .limit(shifts.size())
                            .toList());
        }
        return run;
    }

    private Plan plan(RawSlice slice, Workspace workspace) {
        Aliasing aliasing = new Aliasing(
                Lattice.dominant(slice.acquisition()), slice.readout().columns(), shifts);
        Compression compression = Compression.of(settings, aliasing);
        PhaseMaps guess = null;
        boolean needsCoils = settings.method() == Method.LINEAR || !compression.onlyMerges();
        if (bands.isEmpty() && !given.isEmpty()) {
            bands = given.size() == 1 ? given : inOneBasis();
        } else if (bands.isEmpty() && slice.acquisition().acceleration() == 1 && needsCoils) {
            coilsMemory.close();
            SelfCalibration own = SelfCalibration.of(slice, aliasing, compression, coilsMemory, workspace);
            bands = List.of(own.coils());
            guess = own.phases();
        }
        CoilBasis basis = bands.isEmpty()
                ? CoilBasis.of(slice.lines(), slice.lines().channels(), slice.noise(), workspace)
                : bands.getFirst().lines().basis();
        return new Plan(settings, aliasing, basis, compression.forImages(basis), bands, guess);
    }

    private List<Coils> inOneBasis() {
        return CalibrationLines.inOneBasis(given.stream().map(Coils::lines).toList(), coilsMemory).stream()
                .map(Coils::new)
                .toList();
    }

    private List<Products> correct(
            RawSlice slice, double rawScale, Run run, Products.Wanted wanted, Workspace workspace) {
        Plan plan = run.plan;
        List<Findings> findings =
                Stream.generate(() -> newFindings(plan)).limit(shifts.size()).toList();

        boolean everyCoil = wanted.kSpace() || settings.combination() == Combination.NONE;
        Stack raw = slice.lines();
        Stack virtual =
                Stack.allocate(workspace, everyCoil ? raw.channels() : plan.virtualCoils(), raw.rows(), raw.columns());
        plan.basis().toVirtual(raw, virtual, workspace);
        Measurements measured = new Measurements(slice.toImageColumns(virtual, workspace), plan.lattice());
        if (settings.correctDrift()) {
            double shift = run.drift.remove(measured, workspace);
            findings.forEach(band -> band.shiftedBy(shift));
        }

        Stack kept = measured.lines().slice(0, plan.virtualCoils());
        double norm = Math.sqrt(kept.energy());
        if (!(norm > 1e-6)) {
            throw new InvalidScanException("the scan has no signal in the coils that its calibration knows");
        }
        Blas.scale((float) (1 / norm), measured.lines().data());

        Frame frame = new Frame(
                plan,
                run.calibration,
                new Measurements(everyCoil ? kept.copy(workspace) : kept, plan.lattice()),
                slice.navigators(),
                new PhaseMaps(shifts.size(), plan.aliasing().shots()),
                findings,
                done -> wanted.monitor().progress(PREPARED + done * (RECONSTRUCTED - PREPARED)),
                workspace);
        wanted.monitor().progress(PREPARED);
        List<Finisher> finishers = IntStream.range(0, shifts.size())
                .mapToObj(band -> new Finisher(frame, band, measured, rawScale * norm, wanted))
                .toList();
        if (wanted.uncorrected()) {
            Stack uncorrected = plan.bands().isEmpty()
                    ? frame.data().merged(workspace)
                    : Reconstruction.uncorrected().reconstruct(frame);
            finishers.forEach(finisher -> finisher.takeUncorrected(uncorrected));
        }
        Stack images = run.method.reconstruct(frame);
        boolean keepsLines = run.method.keepsMeasuredLines() && shifts.size() == 1;
        Products[] products = new Products[shifts.size()];
        workspace.forEach(products.length, _ -> band -> {
            findings.get(band).warnOfUnused(settings);
            products[band] = finishers.get(band).finish(images, keepsLines, run.components.get(band));
        });
        return List.of(products);
    }

    private Findings newFindings(Plan plan) {
        Findings findings = new Findings(settings.method());
        findings.compressedTo(plan.virtualCoils());
        if (plan.virtualCoils() < plan.acceleration() * shifts.size()) {
            findings.warn("R=" + plan.acceleration() + (shifts.size() > 1 ? " times " + shifts.size() + " bands" : "")
                    + " exceeds the number of coils, so aliasing is likely to remain.");
        }
        return findings;
    }
}
