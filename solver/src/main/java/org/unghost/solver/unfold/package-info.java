/**
 * Parallel imaging in the calibration's few leading coil directions: one image that all groups share, up to a phase
 * each. Its cost does not grow with the coils, and a further band only adds pixels to a set.
 */
package org.unghost.solver.unfold;
