package org.unghost.solver.run;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unghost.Noise;
import org.unghost.Readout;
import org.unghost.Settings;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.LineOrder;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Navigators;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.prepare.Spikes;
import org.unghost.solver.work.Workspace;

/**
 * A slice in the corrector's own memory.
 *
 * @param lines {@code [coil][row of the acquisition][raw sample]}
 * @param navigators only where the method uses them
 */
record RawSlice(
        Stack lines,
        LineOrder acquisition,
        Readout readout,
        @Nullable Noise noise,
        Optional<Navigators> navigators) {
    /** The factor that restores cleaned lines, or 0 if they are all zero, and the spikes that they had. */
    record Cleaned(double scale, int spikes) {}

    /** Scales the lines to a safe size, and fills in their spikes where the settings allow it. */
    Cleaned clean(String what, Settings settings, Workspace workspace) {
        double scale = RawLines.normalise(lines, what, workspace);
        int spikes = scale > 0 && settings.repairSpikes() ? Spikes.repair(lines, acquisition, workspace) : 0;
        return new Cleaned(spikes > 0 ? scale * RawLines.normalise(lines, what, workspace) : scale, spikes);
    }

    /** Regrids lines of this slice, in whatever coils, and transforms them along the readout. They may be overwritten. */
    Stack toImageColumns(Stack ownLines, Workspace workspace) {
        Stack regridded = RawLines.regrid(ownLines, readout, acquisition, workspace);
        Fourier.alongReadout(regridded, Direction.INVERSE, workspace);
        return regridded;
    }
}
