/** From raw lines to evenly spaced k-space in virtual coils. */
package org.unghost.solver.prepare;
