package org.unghost.solver.unfold;

import org.unghost.solver.grid.TileStore;

/**
 * Shots' phases pixel by pixel, wraps and all. They live as long as their frame.
 *
 * @param angles for each set and batch, {@code [shot][alias]}
 */
public record RoughPhases(TileStore angles) {}
