package org.unghost.solver.estimate;

import org.unghost.solver.grid.Stack;
import org.unghost.solver.runtime.Workspace;

/** How badly a frame's lines, in image columns, suit all else that is known of it. */
public interface LineCost {
    /** The leading virtual coils that it reads. */
    int coils();

    /** The cost. Its derivatives by the lines' parts go to {@code slopes}, which are zeros. */
    double evaluate(Stack lines, Stack slopes, Workspace workspace);

    /** The same for the very lines that this cost was made from, of which it may know more. */
    default double evaluateOwn(Stack lines, Stack slopes, Workspace workspace) {
        return evaluate(lines, slopes, workspace);
    }

    /** How far a further parameter lowers the cost by fitting noise alone. */
    double chanceGain();

    /** The least that the cost rises when wrong terms change the lines by their own energy; 0 if that is unknown. */
    double stiffness();
}
