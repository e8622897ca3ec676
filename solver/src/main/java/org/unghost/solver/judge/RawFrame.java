package org.unghost.solver.judge;

import java.util.Arrays;
import org.unghost.Readout;
import org.unghost.solver.grid.LineOrder;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/**
 * A frame as it was described.
 *
 * @param lines {@code [physical coil][row of the acquisition][raw sample]}
 */
public record RawFrame(Stack lines, LineOrder acquisition, Readout readout) {
    /** The lines nearest the centre, in their order in k-space and without the skipped ones. */
    Stack centralLines(int most, Workspace workspace) {
        int[] acquired = acquisition.sampling().acquiredLines();
        int count = Math.min(most, acquired.length);
        int centre =
                Math.abs(Arrays.binarySearch(acquired, acquisition.sampling().lines() / 2));
        int first = Math.clamp(centre - count / 2, 0, acquired.length - count);
        Stack central = Stack.allocate(workspace, lines.channels(), count, lines.columns());
        for (int row = 0; row < lines.rows(); row++) {
            int place = Arrays.binarySearch(acquired, acquisition.line(row)) - first;
            for (int coil = 0; coil < lines.channels() && place >= 0 && place < count; coil++) {
                lines.copyRow(coil, row, central, coil, place);
            }
        }
        return central;
    }
}
