/** The SENSE model of Eq. 13, with a fast engine of its own. */
package org.unghost.solver.sense;
