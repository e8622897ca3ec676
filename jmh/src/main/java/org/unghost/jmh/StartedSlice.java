package org.unghost.jmh;

import java.util.List;
import org.unghost.CalibrationScan;
import org.unghost.EpiSlice;
import org.unghost.Settings;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Fft.Direction;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Acquisition;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.phase.CalibratedFrame;
import org.unghost.solver.phase.Detail;
import org.unghost.solver.phase.FittedCalibration;
import org.unghost.solver.phase.PhaseEstimate;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.BandCalibration;
import org.unghost.solver.unfold.CoilImages;
import org.unghost.solver.unfold.GroupLines;
import org.unghost.solver.unfold.SharedImage;
import org.unghost.solver.work.Resources;
import org.unghost.solver.work.Workspace;

/** The typical slice, taken through the solver's parts as far as the smooth-phase start. */
final class StartedSlice implements AutoCloseable {
    static final int SIZE = 128;
    static final int COILS = 8;
    static final int RANK = 56;
    static final Neighbourhood DISC = Neighbourhood.disc(2);

    final Workspace workspace;
    final CalibrationLines calibrationLines;
    final NullSpace nullSpace;
    final Measurements data;
    final Stack images;
    final CalibratedFrame frame;
    private final Resources resources;

    StartedSlice(int threads, Kernels kernels) {
        resources = new Resources(threads, Long.MAX_VALUE, kernels);
        workspace = resources.workspace(() -> false);
        SimulatedSlice simulated = Scans.typical(SIZE).build().slice(0);
        calibrationLines = lines(Scans.calibration(simulated, workspace));
        nullSpace = calibrate();
        data = measurements(Scans.slice(simulated, workspace));
        List<BandCalibration> band = List.of(new BandCalibration(calibrationLines.central(COILS), nullSpace));
        frame = CalibratedFrame.of(
                data, new FittedCalibration(Aliasing.ofOneBand(data), band, workspace, workspace), workspace);
        PhaseEstimate phases = new PhaseTracker(Detail.SMOOTH, null).next(frame, workspace);
        images = CoilImages.of(
                SharedImage.solve(frame.projection(), phases.phases(), workspace),
                phases.linear(),
                CoilImages.Residual.SHARED,
                workspace);
        GroupLines.removeFrom(data, phases.linear().lines(0), workspace);
    }

    @Override
    public void close() {
        resources.close();
    }

    NullSpace calibrate() {
        return new Coils(calibrationLines).nullSpace(COILS, DISC, Coils.RankChoice.of(Settings.defaults()), workspace);
    }

    private CalibrationLines lines(CalibrationScan.DualPolarity scan) {
        int coils = scan.forward().coils();
        Stack both = Stack.allocate(workspace, 2 * coils, scan.forward().lines(), SIZE);
        RawLines.gather(scan.forward(), line -> line, both.slice(0, coils));
        RawLines.gather(scan.reverse(), line -> line, both.slice(coils, coils));
        return CalibrationLines.of(both, coils, null, false, workspace);
    }

    private Measurements measurements(EpiSlice slice) {
        Acquisition acquisition = new Acquisition(slice.sampling());
        Stack raw = Stack.allocate(workspace, slice.kSpace().coils(), acquisition.rows(), SIZE);
        RawLines.gather(slice.kSpace(), acquisition::line, raw);
        Stack lines = Stack.allocate(workspace, COILS, acquisition.rows(), SIZE);
        calibrationLines.basis().toVirtual(raw, lines, workspace);
        Fourier.alongReadout(lines, Direction.INVERSE, workspace);
        Blas.scale((float) (1 / Math.sqrt(lines.energy())), lines.data());
        return new Measurements(lines, Lattice.dominant(acquisition));
    }
}
