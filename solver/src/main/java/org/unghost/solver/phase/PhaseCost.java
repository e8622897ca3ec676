package org.unghost.solver.phase;

import org.unghost.solver.grid.Columns;

/** How badly a choice of phases explains the data. It is a sum over image columns, and of order one or less. */
interface PhaseCost {
    /** The columns that count. */
    Columns columns();

    /** The cost of each of those columns. */
    double[] columnCosts(PhaseMaps phases);

    /** The cost; its derivatives by the coefficients overwrite {@code gradient}. */
    double evaluate(PhaseMaps phases, PhaseMaps gradient);

    /** Where the signal is, as seen with these phases. */
    PhaseMetric metric(PhaseMaps phases);
}
