package org.unghost.solver.grid;

import java.lang.foreign.MemorySegment;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.runtime.Workspace.FftShape;

/** Unitary Fourier transforms in place, with both domains centred on index {@code n / 2}, for odd sizes too. */
public final class Fourier {
    private Fourier() {}

    public static void toImage(Stack stack, Workspace workspace) {
        alongReadout(stack, Direction.INVERSE, workspace);
        alongPhase(stack, Direction.INVERSE, workspace);
    }

    public static void toKSpace(Stack stack, Workspace workspace) {
        alongReadout(stack, Direction.FORWARD, workspace);
        alongPhase(stack, Direction.FORWARD, workspace);
    }

    /** Transforms each row. Rolling the result does what a ramp before the transform would, and saves a pass. */
    public static void alongReadout(Stack stack, Direction direction, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            int length = stack.columns();
            float[] after = after(length, direction, scope);
            stack.forEachPart(scope, (part, own) -> {
                own.transform(new FftShape(1, length, part.channels() * part.rows(), direction), part.data());
                Phasors.rollAndMultiplyColumns(part, length / 2, after, own);
            });
        }
    }

    /** Transforms each column. */
    public static void alongPhase(Stack stack, Direction direction, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            int length = stack.rows();
            float[] before = before(length, direction, scope);
            float[] after = after(length, direction, scope);
            stack.forEachPart(scope, (part, own) -> {
                Phasors.multiplyRows(part, before, own);
                own.transform(new FftShape(part.columns(), length, part.channels(), direction), part.data());
                Phasors.multiplyRows(part, after, own);
            });
        }
    }

    /** Moves images along the phase encoding by any number of rows. */
    public static void moveAlongPhase(Stack images, double rows, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            double step = -2 * Math.PI * rows / images.rows();
            int centre = images.rows() / 2;
            alongPhase(images, Direction.FORWARD, scope);
            Phasors.multiplyRows(images, Phasors.ramp(images.rows(), 1, -step * centre, step, scope), scope);
            alongPhase(images, Direction.INVERSE, scope);
        }
    }

    /** The part of the inverse transform that takes {@code count} neighbouring frequencies to an axis, one row for each. */
    public static ComplexMatrix waves(int lowest, int count, int length, Workspace workspace) {
        ComplexMatrix waves = ComplexMatrix.allocate(workspace, count, length);
        for (int pixel = 0; pixel < length; pixel++) {
            double step = 2 * Math.PI * Columns.position(pixel, length);
            float[] column = Phasors.ramp(count, 1 / Math.sqrt(length), lowest * step, step, workspace);
            waves.block(0, pixel, count, 1).data().copyFrom(MemorySegment.ofArray(column));
        }
        return waves;
    }

    // Centring is modulation: (j - c)(k - c) = jk - cj - c(k - c).
    private static float[] before(int length, Direction direction, Workspace workspace) {
        return Phasors.ramp(length, 1, 0, step(length, direction), workspace);
    }

    private static float[] after(int length, Direction direction, Workspace workspace) {
        double step = step(length, direction);
        int centre = length / 2;
        return Phasors.ramp(length, 1 / Math.sqrt(length), -step * centre, step, workspace);
    }

    private static double step(int length, Direction direction) {
        int centre = length / 2;
        return (direction == Direction.FORWARD ? 2 : -2) * Math.PI * centre / length;
    }
}
