/** The inner loops, for one pixel in each lane: on the Vector API, and as plain twins. */
package org.unghost.solver.kernel;
