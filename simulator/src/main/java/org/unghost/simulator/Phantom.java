package org.unghost.simulator;

/** What lies in the scanner. */
public enum Phantom {
    /** A head, with air all around it. */
    HEAD,
    /** A uniform cylinder that touches the edges of the default field of view. */
    CYLINDER,
    /** A uniform block that fills the default field of view to the last pixel, and leaves no air. */
    BLOCK
}
