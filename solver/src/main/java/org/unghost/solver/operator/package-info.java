/** Linear operators that compose, the C and S matrices among them, with conjugate gradients and rules for their rank. */
package org.unghost.solver.operator;
