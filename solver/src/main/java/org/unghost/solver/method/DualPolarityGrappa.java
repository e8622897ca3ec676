package org.unghost.solver.method;

import org.unghost.MissingDataException;
import org.unghost.Sampling;
import org.unghost.Start;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.grappa.DualPolarityKernels;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/** Dual-polarity GRAPPA. Beyond alignment it knows only the phase that the calibration scan had. */
final class DualPolarityGrappa implements Reconstruction {
    private final Starter starter;
    private final DualPolarityKernels kernels;

    DualPolarityGrappa(Plan plan, Workspace workspace) {
        Coils coils = plan.coils();
        if (coils == null || coils.lines().polarities() < 2) {
            throw new MissingDataException("dual-polarity GRAPPA needs a calibration scan with both polarities, but "
                    + (coils == null || coils.lines().fromScan() ? "there is none" : "this one lacks them")
                    + "; give one, or use another method");
        }
        Sampling sampling = plan.lattice().acquisition().sampling();
        starter = new Starter(plan, Start.ZERO_FILLED);
        kernels = new DualPolarityKernels(coils.lines(), plan.virtualCoils(), sampling, plan.aligns(), workspace);
    }

    @Override
    public Stack reconstruct(Frame frame) {
        starter.align(frame);
        Measurements data = frame.data();
        int lines = data.acquisition().sampling().lines();
        Stack images = Stack.allocate(frame.workspace(), data.groups() * data.coils(), lines, data.columns());
        try (Workspace scope = frame.workspace().nested()) {
            Stack acquired = Stack.allocate(scope, data.coils(), lines, data.columns());
            data.mergeLines(acquired);
            Fourier.alongReadout(acquired, Direction.FORWARD, scope);
            Stack completed = kernels.synthesise(acquired, scope);
            Fourier.toImage(completed, scope);
            for (int group = 0; group < data.groups(); group++) {
                images.slice(group * data.coils(), data.coils()).data().copyFrom(completed.data());
            }
        }
        return images;
    }

    @Override
    public boolean keepsMeasuredLines() {
        return false;
    }
}
