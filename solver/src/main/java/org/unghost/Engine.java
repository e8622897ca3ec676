package org.unghost;

/** How the low-rank problem is solved. Both engines minimise the same cost. */
public enum Engine {
    /** Never builds the matrix, and solves for aliased pixels directly. The default. */
    FAST,
    /** The paper to the letter: an explicit matrix, an SVD and conjugate gradients. Slow. */
    REFERENCE
}
