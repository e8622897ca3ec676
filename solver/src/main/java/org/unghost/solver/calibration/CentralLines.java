package org.unghost.solver.calibration;

import org.unghost.bindings.Blas;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.bindings.Fft.Direction;
import org.unghost.bindings.Op;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Phasors;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.runtime.Workspace;

/**
 * Neighbouring lines around the centre of k-space, of one polarity.
 *
 * @param kSpace {@code [coil][line][sample]}
 * @param centre the line at which k-space has its centre
 */
public record CentralLines(Stack kSpace, int centre) {
    /** How many of a scan's own lines serve as its calibration. */
    public static final int OWN_LINES = 32;

    /** The blur keeps this many samples on each side of the centre of k-space. */
    private static final int REACH = 12;

    /** Of a block that is centred. */
    public CentralLines(Stack kSpace) {
        this(kSpace, kSpace.rows() / 2);
    }

    /** From coil images, as far as the acquisition's lines reach. The images are overwritten. */
    public static CentralLines ofImages(Stack images, EchoTrain train, Workspace workspace) {
        int[] acquired = train.acquiredLines();
        int middle = train.lines() / 2;
        int before = Math.clamp(middle - acquired[0], 0, OWN_LINES / 2);
        int after = Math.clamp(acquired[acquired.length - 1] - middle, 0, OWN_LINES / 2 - 1);
        Fourier.toKSpace(images, workspace);
        return new CentralLines(images.someRows(images.rows() / 2 - before, before + 1 + after, workspace), before);
    }

    /** Overwrites the lines that the target has too. */
    public void copyTo(CentralLines target) {
        int end = Math.min(kSpace.rows() - centre, target.kSpace.rows() - target.centre);
        for (int coil = 0; coil < kSpace.channels(); coil++) {
            for (int line = -Math.min(centre, target.centre); line < end; line++) {
                kSpace.copyRow(coil, centre + line, target.kSpace, coil, target.centre + line);
            }
        }
    }

    /** A copy whose image lies further along the phase encoding by {@code shift} fields of view. */
    public CentralLines moved(double shift, Workspace workspace) {
        Stack moved = kSpace.copy(workspace);
        double step = -2 * Math.PI * shift;
        Phasors.multiplyRows(moved, Phasors.ramp(moved.rows(), 1, -step * centre, step, workspace), workspace);
        return new CentralLines(moved, centre);
    }

    /** Every coil's image from the Hann-windowed centre, on a grid. */
    public Stack blurred(int rows, int columns, Workspace workspace) {
        int down = Math.min(Math.min(centre, kSpace.rows() - 1 - centre), Math.min(REACH, (rows - 1) / 2));
        int across = Math.min(REACH, (Math.min(columns, kSpace.columns()) - 1) / 2);
        Stack blurred = Stack.unwritten(workspace, kSpace.channels(), rows, columns);
        try (Workspace scope = workspace.nested()) {
            // Only the few lines that hold anything are transformed along the readout.
            Stack lines = Stack.allocate(scope, kSpace.channels(), 2 * down + 1, columns);
            float[] part = scope.floats(2 * (2 * across + 1));
            float[] window = scope.floats(part.length);
            for (int y = -down; y <= down; y++) {
                for (int x = -across; x <= across; x++) {
                    window[2 * (x + across)] = hann(y, down) * hann(x, across);
                }
                for (int coil = 0; coil < kSpace.channels(); coil++) {
                    kSpace.readPart(coil, centre + y, kSpace.columns() / 2 - across, 2 * across + 1, part, 0);
                    scope.kernels().rows().multiply(part, window);
                    lines.writePart(coil, down + y, columns / 2 - across, 2 * across + 1, part, 0);
                }
            }
            Fourier.alongReadout(lines, Direction.INVERSE, scope);
            ComplexMatrix waves = Fourier.waves(-down, lines.rows(), rows, scope);
            for (int coil = 0; coil < kSpace.channels(); coil++) {
                Blas.multiply(1, lines.byRow(coil), Op.NONE, waves, Op.NONE, 0, blurred.byRow(coil));
            }
        }
        return blurred;
    }

    private static float hann(int distance, int reach) {
        return (float) (0.5 + 0.5 * Math.cos(Math.PI * distance / (reach + 1)));
    }
}
