package org.unghost.solver.method;

import org.unghost.MissingDataException;
import org.unghost.solver.calibration.LinearPhase;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.phase.PhaseMaps;

/** The conventional correction: the navigators' linear phase comes out of every reversed line. */
final class NavigatorCorrection implements Reconstruction {
    @Override
    public Stack reconstruct(Frame frame) {
        LinearPhase phase = frame.navigators()
                .orElseThrow(() -> new MissingDataException(
                        "the scan has no navigator echoes; the linear method finds the same phase without them"))
                .phase(frame.workspace());
        PhaseMaps linear = new PhaseMaps(frame.data().groups());
        for (int reversed = 1; reversed < linear.groups(); reversed += 2) {
            linear.addLinear(reversed, phase.offset(), phase.echoShift());
        }
        frame.align(linear);
        return PhaseCorrection.merge(frame);
    }
}
