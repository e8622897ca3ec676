/** The paper's low-rank problem, its penalties, and the majorise-minimise loop that every engine serves. */
package org.unghost.solver.lowrank;
