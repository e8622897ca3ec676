package org.unghost.simulator;

/**
 * The brightness of each tissue under one sequence.
 *
 * @param echoTime relative to the scan's, which scales the object's phase
 */
record Tissues(double scalp, double bone, double fluid, double greyMatter, double whiteMatter, double echoTime) {
    static final Tissues T2_WEIGHTED = new Tissues(0.4, 0.06, 1, 0.74, 0.5, 1);
    static final Tissues T1_WEIGHTED = new Tissues(0.8, 0.06, 0.15, 0.4, 0.6, 0.2);

    /** Before the steady state. The longer a tissue's T1, the more it has still to lose. */
    static final Tissues UNSATURATED = new Tissues(0.45, 0.06, 2.4, 1.15, 0.65, 1);
}
