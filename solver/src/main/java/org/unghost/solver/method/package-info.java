/** Each method, as a composition of the other packages' parts. */
package org.unghost.solver.method;
