package org.unghost.solver.grid;

import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.work.Workspace;
import org.unghost.solver.work.Workspace.FftShape;

/** Gaussian smoothing of images that wrap around. */
public final class Blur {
    private Blur() {}

    /** In place, with a standard deviation in fields of view. */
    public static void apply(Stack images, double deviation, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            transform(images, Direction.FORWARD, scope);
            Phasors.multiplyRows(images, weights(images.rows(), deviation, scope), scope);
            Phasors.multiplyColumns(images, 0, images.rows(), weights(images.columns(), deviation, scope), scope);
            transform(images, Direction.INVERSE, scope);
        }
    }

    private static void transform(Stack images, Direction direction, Workspace scope) {
        scope.transform(new FftShape(1, images.columns(), images.channels() * images.rows(), direction), images.data());
        scope.transform(new FftShape(images.columns(), images.rows(), images.channels(), direction), images.data());
    }

    private static float[] weights(int length, double deviation, Workspace scope) {
        float[] weights = scope.floats(2 * length);
        for (int k = 0; k < length; k++) {
            double angle = 2 * Math.PI * deviation * Math.min(k, length - k);
            // The far tail would be denormal, which is slow.
            weights[2 * k] = angle < 5 ? (float) (Math.exp(-angle * angle / 2) / length) : 0;
        }
        return weights;
    }
}
