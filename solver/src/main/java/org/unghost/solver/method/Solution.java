package org.unghost.solver.method;

import org.unghost.solver.grid.Stack;
import org.unghost.solver.unfold.Aliasing;

/**
 * What a method made of a frame.
 *
 * @param magnitude enough for the root sum of squares and the search for ghosts
 * @param coils every group's coil images, if they were asked for; else the same as {@code magnitude}
 */
public record Solution(BandImages magnitude, BandImages coils) {
    /** Coil images serve for both. */
    public Solution(Stack coilImages, Aliasing aliasing) {
        this(new BandImages(coilImages, aliasing), new BandImages(coilImages, aliasing));
    }

    public boolean hasTwoKinds() {
        return magnitude.groups() != coils.groups();
    }
}
