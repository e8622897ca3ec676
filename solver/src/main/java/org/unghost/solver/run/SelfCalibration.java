package org.unghost.solver.run;

import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.phase.PhaseMaps;
import org.unghost.solver.phase.PhaseTracker;
import org.unghost.solver.work.Workspace;

/** A fully sampled scan's own central lines as its calibration, once a linear phase has taken most of their ghost. */
record SelfCalibration(Coils coils, PhaseMaps alignment) {
    private static final int LINES = 32;

    /** The result lives in {@code owner}. */
    static SelfCalibration of(RawSlice slice, Lattice lattice, Workspace owner, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Measurements data =
                    new Measurements(slice.toImageColumns(slice.lines().copy(scope), scope), lattice);
            PhaseMaps alignment = new PhaseTracker(PhaseTracker.Detail.LINEAR, null)
                    .next(data, null, scope)
                    .linear();
            alignment.removeLinearFrom(data, scope);
            Stack centre = Stack.allocate(scope, data.coils(), LINES, data.columns());
            data.mergeLines(centre);
            Fourier.alongReadout(centre, Direction.FORWARD, scope);
            CalibrationLines lines = CalibrationLines.of(centre, data.coils(), slice.noise(), true, owner);
            return new SelfCalibration(new Coils(lines), alignment);
        }
    }
}
