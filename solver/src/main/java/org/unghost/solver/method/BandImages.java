package org.unghost.solver.method;

import org.unghost.solver.grid.Stack;
import org.unghost.solver.unfold.Aliasing;

/** Aligned images as {@code [band][group][channel]}. */
public record BandImages(Stack all, int bands, int groups) {
    /** With every group of the scan. */
    public BandImages(Stack all, Aliasing aliasing) {
        this(all, aliasing.bands(), aliasing.groups());
    }

    public Stack of(int band) {
        int channels = all.channels() / bands;
        return all.slice(band * channels, channels);
    }
}
