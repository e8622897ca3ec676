package org.unghost.simulator;

import java.lang.foreign.MemorySegment;

/**
 * Raw samples and their extents.
 *
 * @param data complex64 as {@code [coil][line][sample]}
 * @param samples in a line
 * @param lines acquired or not
 * @param coils receive channels
 */
public record SimulatedKSpace(MemorySegment data, int samples, int lines, int coils) {}
