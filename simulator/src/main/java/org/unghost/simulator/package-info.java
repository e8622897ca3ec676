/**
 * Simulated EPI scans with a known truth. The package shares no code with the solver, so that it can be its oracle.
 *
 * {@snippet :
 * Scenario scenario = Scenario.builder().matrix(96, 96).coils(16).acceleration(2).build();
 * SimulatedSlice slice = scenario.slice(0);
 * SimulatedKSpace ghosted = slice.kSpace(arena);
 * MemorySegment truth = slice.truth(arena);
 * }
 *
 * <p>Complex numbers are pairs of floats. K-space is the unitary DFT of the image, with both centred at index
 * {@code n / 2}. Reversed lines are already flipped.
 */
package org.unghost.simulator;
