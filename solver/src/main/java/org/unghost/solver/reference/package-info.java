/** The paper to the letter, with explicit matrices: what the fast engines are tested against. */
package org.unghost.solver.reference;
