package org.unghost.simulator;

/**
 * The phase of the reversed lines' image relative to the forward lines'. Each polarity carries half of it.
 *
 * @param offset the constant part, in radians
 * @param echoShift the part that is linear along the readout, as the number of Nyquist-spaced samples by which the
 *     reversed echo lies above the forward one
 * @param nonlinear the RMS over the head, in radians, of a smooth 2D part that has no share in the other two and is no
 *     polynomial
 */
public record PhaseError(double offset, double echoShift, double nonlinear) {
    /** No ghost. */
    public static final PhaseError NONE = new PhaseError(0, 0, 0);

    /** Mostly a gradient delay, as in an axial slice. */
    public static final PhaseError AXIAL = new PhaseError(0.4, 0.6, 0.12);

    /** With the eddy-current and concomitant fields of a double-oblique slice. */
    public static final PhaseError DOUBLE_OBLIQUE = new PhaseError(0.7, 1.6, 0.4);

    /** Worse than a well-kept scanner gives. */
    public static final PhaseError SEVERE = new PhaseError(1.1, 3.2, 0.7);

    /** Checks that all parts are finite. */
    public PhaseError {
        Ranges.finite("the phase offset", offset);
        Ranges.finite("the echo shift", echoShift);
        Ranges.finite("the nonlinear phase", nonlinear);
    }
}
