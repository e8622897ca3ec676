package org.unghost.solver.method;

import java.util.List;
import org.unghost.MissingDataException;
import org.unghost.Polarity;
import org.unghost.Readout;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.calibration.LinearPhase;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.work.Workspace;

/**
 * A slice's echoes without phase encoding.
 *
 * @param echoes {@code [coil][echo][raw sample]}
 */
public record Navigators(Stack echoes, List<Polarity> polarities, Readout readout) {
    /** The phase between the polarities. Of three echoes the outer two are averaged, which cancels off-resonance. */
    LinearPhase phase(Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            if (RawLines.normalise(echoes, "the navigators' data", scope) == 0) {
                throw new MissingDataException("the slice's navigator echoes are empty; use the linear method instead");
            }
            return LinearPhase.between(profile(Polarity.FORWARD, scope), profile(Polarity.REVERSE, scope), scope);
        }
    }

    private Stack profile(Polarity polarity, Workspace scope) {
        Stack sum = Stack.allocate(scope, echoes.channels(), 1, echoes.columns());
        Stack echo = sum.copy(scope);
        for (int row = 0; row < echoes.rows(); row++) {
            if (polarities.get(row) == polarity) {
                for (int coil = 0; coil < echoes.channels(); coil++) {
                    echoes.copyRow(coil, row, echo, coil, 0);
                }
                Blas.addScaled(1, echo.data(), sum.data());
            }
        }
        Stack profile = Stack.allocate(scope, echoes.channels(), 1, readout.columns());
        RawLines.regrid(sum, readout, polarity, profile, scope);
        Fourier.alongReadout(profile, Direction.INVERSE, scope);
        return profile;
    }
}
