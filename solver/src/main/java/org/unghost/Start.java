package org.unghost;

/** Where the low-rank iterations begin. The cost is not convex, so the start decides which minimum they reach. */
public enum Start {
    /** One image for all polarities and shots, each with a fitted smooth phase. */
    SMOOTH_PHASE,
    /** Parallel imaging on each polarity and shot alone. */
    SENSE,
    /** Zeros for every line that was not measured. */
    ZERO_FILLED
}
