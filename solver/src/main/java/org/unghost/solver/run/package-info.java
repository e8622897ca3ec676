/** Admission, lifetimes, and one frame's way from the caller's memory to the output. */
package org.unghost.solver.run;
