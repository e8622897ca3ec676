package org.unghost.jmh.sweep;

/** How a scan is misdescribed to the corrector. */
enum Mistake {
    NONE,
    /** Reversed lines are in the order of time. */
    UNFLIPPED,
    /** Lines and readout are swapped. */
    AXES,
    /** Several shots are taken for one, or one for two. */
    SHOTS,
    /** Forward and reversed lines are swapped, in a scan with ramp sampling. */
    FIRST_POLARITY,
    /** The skipped lines are left out. */
    ACCELERATION,
    /** Samples on the ramps are taken as evenly spaced. */
    RAMPS,
    /** The calibration scan is another subject's, in other coils. */
    OTHER_COILS,
    /** The calibration scan is that of a distant slice. */
    OTHER_POSITION,
    /** The coils' images stand for their k-space. */
    IMAGE
}
