package org.unghost.solver.method;

import org.unghost.MissingDataException;
import org.unghost.solver.calibration.LinearPhase;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.unfold.PhaseMaps;

/** The conventional correction: the navigators' linear phase comes out of every reversed line. */
final class NavigatorCorrection implements Reconstruction {
    @Override
    public Stack reconstruct(Frame frame) {
        LinearPhase phase = frame.navigators()
                .orElseThrow(() -> new MissingDataException(
                        "the scan has no navigator echoes; the linear method finds the same phase without them"))
                .phase(frame.workspace());
        // Summed bands share their navigators, and so their line.
        PhaseMaps linear = frame.noPhases();
        for (int band = 0; band < linear.bands(); band++) {
            linear.addLine(band, PhaseMaps.POLARITY, phase);
        }
        return PhaseCorrection.merge(frame, linear);
    }
}
