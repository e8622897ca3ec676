package org.unghost.simulator;

/** How bright the tissues are in a calibration scan. */
public enum Contrast {
    /** That of the scan: fluid is brightest. */
    T2,
    /** That of a FLASH scan: fluid is dark, the scalp is brightest, and a short echo time leaves little phase. */
    T1;

    Tissues tissues() {
        return this == T2 ? Tissues.T2_WEIGHTED : Tissues.T1_WEIGHTED;
    }
}
