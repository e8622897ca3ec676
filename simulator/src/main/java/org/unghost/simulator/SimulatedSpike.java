package org.unghost.simulator;

import java.util.OptionalInt;

/**
 * Where a spike lies in k-space.
 *
 * @param line on the full grid
 * @param sample in that line
 * @param coil the only one that it reaches, or nothing for all
 */
public record SimulatedSpike(int line, int sample, OptionalInt coil) {}
