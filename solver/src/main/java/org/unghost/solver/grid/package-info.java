/** Planes and tiles off the heap, sampling patterns, and centred Fourier transforms. */
package org.unghost.solver.grid;
