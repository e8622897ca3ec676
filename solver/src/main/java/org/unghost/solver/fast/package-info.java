/** The matrix-free engine for Eq. 14 over all coils, and the parts that the other fast engines share with it. */
package org.unghost.solver.fast;
