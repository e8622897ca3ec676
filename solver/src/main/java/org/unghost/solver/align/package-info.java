/**
 * Finds the line of phase between the groups of a fully sampled slice from the slice alone, and lets the slices of a
 * stack overrule each other. {@link org.unghost.solver.align.BlindAlignment} and {@link
 * org.unghost.solver.align.StackVote} are the ways in.
 */
package org.unghost.solver.align;
