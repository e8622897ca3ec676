package org.unghost.solver.lowrank;

import org.unghost.solver.grid.Stack;

/**
 * The two halves of a majorise-minimise step. The images are those of every group and coil, which keep the measured
 * lines, or for the paper's Eq. 13 one for each group.
 */
public interface LowRankEngine {
    /** Fixes a quadratic that touches the cost at these images and lies above it elsewhere, and returns the cost. */
    double majorise(Stack images);

    /** Moves the images to that quadratic's minimum, and returns its value there: a bound on the new cost. */
    double minimise(Stack images);

    /** The rank, which the first {@link #majorise} chooses; 0 for the nuclear norm. */
    int rank();

    /** The leading singular values at the last {@link #majorise}, in falling order and any scale. */
    float[] singularValues();
}
