package org.unghost.simulator;

/** What is acquired before the scan, to learn the coils. */
public enum CalibrationKind {
    /** Nothing. */
    NONE,
    /** The central lines without a ghost or ramp sampling, as FLASH gives them. */
    CARTESIAN,
    /** The central lines once with each polarity, with the scan's readout. */
    DUAL_POLARITY
}
