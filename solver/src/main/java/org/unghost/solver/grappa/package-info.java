/** Dual-polarity and split-slice GRAPPA, which the default is compared with. */
package org.unghost.solver.grappa;
