package org.unghost.solver.run;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unghost.Noise;
import org.unghost.Readout;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.grid.Acquisition;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Navigators;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.work.Workspace;

/**
 * A slice in the corrector's own memory.
 *
 * @param lines {@code [coil][row of the acquisition][raw sample]}
 * @param navigators only where the method uses them
 */
record RawSlice(
        Stack lines,
        Acquisition acquisition,
        Readout readout,
        @Nullable Noise noise,
        Optional<Navigators> navigators) {
    /** Regrids lines of this slice, in whatever coils, and transforms them along the readout. They may be overwritten. */
    Stack toImageColumns(Stack ownLines, Workspace workspace) {
        Stack regridded = RawLines.regrid(ownLines, readout, acquisition, workspace);
        Fourier.alongReadout(regridded, Direction.INVERSE, workspace);
        return regridded;
    }
}
