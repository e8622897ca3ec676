/** Costs that are one small matrix at each pixel, stored as a few harmonics. */
package org.unghost.solver.field;
