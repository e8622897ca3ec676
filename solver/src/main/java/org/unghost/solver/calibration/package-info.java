/** What a calibration scan says of the coils: null spaces, sensitivity maps and compression's shading. */
package org.unghost.solver.calibration;
