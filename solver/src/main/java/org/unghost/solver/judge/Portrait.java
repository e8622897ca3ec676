package org.unghost.solver.judge;

import org.jspecify.annotations.Nullable;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/** A frame's magnitude, by which frames are known to be alike although their shots' phases make their lines differ. */
public final class Portrait {
    private final float[] magnitude;

    /** Of the root sum of squares of an image's channels. */
    public Portrait(Stack image, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            magnitude = image.magnitudeByPixel(scope).clone();
        }
    }

    /** Whether another is this one, but for a factor. */
    public boolean resembles(@Nullable Portrait other) {
        if (other == null || other.magnitude.length != magnitude.length) {
            return false;
        }

        double shared = 0;
        double energy = 0;
        double otherEnergy = 0;
        for (int i = 0; i < magnitude.length; i++) {
            shared += (double) magnitude[i] * other.magnitude[i];
            energy += (double) magnitude[i] * magnitude[i];
            otherEnergy += (double) other.magnitude[i] * other.magnitude[i];
        }
        return shared * shared >= (1 - Likeness.ALIKE) * energy * otherEnergy;
    }
}
