/**
 * The default's low-rank step: Eq. 14 in the calibration's leading directions. Each polarity's coefficient of the first
 * direction is set free, and the S matrix of those two images ties them together.
 */
package org.unghost.solver.directional;
