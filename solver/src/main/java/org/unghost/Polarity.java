package org.unghost;

/** The direction of the readout gradient while a line was acquired. */
public enum Polarity {
    /** RO+: the line was acquired from low to high readout frequency. */
    FORWARD,
    /** RO-: the line was acquired backwards. */
    REVERSE;

    /** {@return the polarity of the next echo in the train} */
    public Polarity opposite() {
        return this == FORWARD ? REVERSE : FORWARD;
    }
}
