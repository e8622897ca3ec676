package org.unghost;

/** How the ghost is removed. Equations are those of Lobos, Kim, Hoge and Haldar. */
public enum Method {
    /** Eq. 14: a calibration null space and the nonconvex penalty on the S matrix. The default. */
    AC_LORAKS,
    /** Eq. 13: coil sensitivities and the nonconvex penalty on the multi-channel S matrix. */
    SENSE_LORAKS,
    /** Eq. 13 with the nuclear norm. */
    SENSE_LORAKS_CONVEX,
    /** Eq. 5 with the nonconvex penalty on the S matrix. Unconstrained, and so ill-posed. */
    LORAKS,
    /** Eq. 5 with the nuclear norm of the C matrix. Unconstrained, and so ill-posed. */
    ALOHA,
    /** Coil sensitivities and the nuclear norm of the C matrix of the SENSE images. */
    MUSSELS,
    /** SENSE on each polarity and shot alone. */
    SENSE,
    /** Dual-polarity GRAPPA, which needs a {@link CalibrationScan.DualPolarity} or {@link CalibrationScan.Epi}. */
    DPG,
    /** One image for all polarities and shots, each with a smooth 2D phase of its own. */
    SMOOTH_PHASE,
    /** A constant and a readout-linear phase, found without navigators. */
    LINEAR,
    /** A constant and a readout-linear phase from the slice's navigator echoes. */
    NAVIGATOR,
    /** No ghost correction; accelerated data still goes through parallel imaging. */
    NONE,
    /** Split-slice GRAPPA with a kernel for each polarity: the usual way to separate bands. It needs the calibration scans that {@link #DPG} does. */
    SPLIT_SLICE
}
