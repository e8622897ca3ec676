package org.unghost.simulator;

/** Which channels a spike reaches. */
public enum SpikingCoils {
    /** One, drawn for each spike, as from a loose contact. */
    ONE,
    /** All, as from a spark in the bore. */
    ALL
}
