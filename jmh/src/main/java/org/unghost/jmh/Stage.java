package org.unghost.jmh;

import java.util.function.DoubleSupplier;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.unghost.CalibrationScan;
import org.unghost.EpiSlice;
import org.unghost.Settings;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Fft.Direction;
import org.unghost.bindings.Matrix;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.fast.DominantSubspace;
import org.unghost.solver.fast.FieldSolver;
import org.unghost.solver.field.Field;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.field.Harmonics;
import org.unghost.solver.field.Moments;
import org.unghost.solver.grid.Acquisition;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.SymmetricTile;
import org.unghost.solver.lowrank.RankRule;
import org.unghost.solver.phase.PhaseCosts;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.phase.SharedImage;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.work.Resources;
import org.unghost.solver.work.Workspace;

/** The typical slice in the middle of its correction, with the real input of every kernel. */
@State(Scope.Thread)
public class Stage {
    static final int SIZE = 128;
    static final int COILS = 8;
    static final int ORDER = 4 * COILS;
    static final int ALIASES = 4;
    static final int RANK = 56;
    static final int GEMM_SIZE = 512;

    private static final Neighbourhood DISC = Neighbourhood.disc(2);

    @Param({"vector", "plain"})
    public String kernels;

    Workspace workspace;
    CalibrationLines calibrationLines;
    NullSpace nullSpace;
    Measurements data;
    DoubleSupplier phaseCost;
    Stack images;
    Stack scratch;
    Matrix gram;
    DominantSubspace subspace;
    Field field;
    FieldSolver solver;
    Lanes[] harmonics;
    Lanes pixelMatrices;
    SymmetricTile tile;
    Matrix factor;
    Matrix product;
    private Resources resources;

    @Setup
    public void prepare() {
        resources = new Resources(1, Long.MAX_VALUE, kernels.equals("plain") ? Kernels.plain() : Kernels.best());
        workspace = resources.workspace(() -> false);
        SimulatedSlice simulated = Scans.typical(SIZE).build().slice(0);
        calibrationLines = lines(Scans.calibration(simulated, workspace));
        nullSpace = calibrate(new Coils(calibrationLines));
        data = measurements(Scans.slice(simulated, workspace));
        PhaseTracker.Estimate phases =
                new PhaseTracker(PhaseTracker.Detail.SMOOTH, null).next(data, nullSpace, workspace);
        phases.linear().removeLinearFrom(data, workspace);
        phaseCost = PhaseCosts.costAndGradient(data, nullSpace, workspace);
        images = SharedImage.reconstruct(data, nullSpace, phases.remainder(), workspace);
        scratch = images.copy(workspace);

        Moments moments = Moments.of(images, COILS, new Harmonics(DISC), workspace);
        gram = moments.gram(workspace);
        subspace = new DominantSubspace(RankRule.fixed(RANK));
        field = Field.zero(moments.harmonics(), ORDER, workspace);
        field.addOutside(subspace.update(moments.gram(workspace), workspace), 1, workspace);
        field.addForEachGroup(nullSpace.field(workspace), 1, workspace);
        field.addToDiagonal(1e-5f);
        solver = new FieldSolver(data, workspace);

        harmonics = field.harmonics()
                .atColumns(Columns.all(SIZE, workspace.kernels().width()), workspace);
        tile = workspace.tile(ORDER);
        pixelMatrices = workspace.lanes(tile.entries().count());
        FieldRows rows = FieldRows.of(field, SIZE, workspace);
        float[] row = rows.newRow(workspace);
        rows.read(SIZE / 2, row);
        workspace.kernels().evaluate(row, harmonics[harmonics.length / 2], pixelMatrices);

        factor = Matrix.of(images.data(), GEMM_SIZE, GEMM_SIZE);
        product = Matrix.allocate(workspace, GEMM_SIZE, GEMM_SIZE);
    }

    @TearDown
    public void close() {
        resources.close();
    }

    NullSpace calibrate(Coils coils) {
        return coils.nullSpace(COILS, DISC, Coils.RankChoice.of(Settings.defaults()), workspace);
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
