package org.unghost.simulator;

/** What a frame may hold in place of an ordinary image. Its truth stays that of a sound frame. */
public enum BadFrame {
    /** Noise alone. */
    NOISE,
    /** A reference scan, in which every line is the central one. */
    NO_PHASE_ENCODING,
    /** A dummy scan before the steady state: brighter, of another contrast, and with another polarity phase. */
    DUMMY
}
