package org.unghost.solver.prepare;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.IntUnaryOperator;
import org.unghost.InvalidScanException;
import org.unghost.KSpace;
import org.unghost.bindings.Blas;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.runtime.Workspace;

/** Takes lines out of the caller's memory and scale, and results back. */
public final class RawLines {
    /** The floats that are read at once. */
    private static final int BLOCK = 2048;

    private RawLines() {}

    /** Copies lines out of the caller's memory. It runs on the caller's thread, to which that may be confined. */
    public static void gather(KSpace kSpace, IntUnaryOperator lineOfRow, Stack lines) {
        Stack source = new Stack(kSpace.data(), kSpace.coils(), kSpace.lines(), kSpace.samples());
        for (int coil = 0; coil < kSpace.coils(); coil++) {
            for (int row = 0; row < lines.rows(); row++) {
                source.copyRow(coil, lineOfRow.applyAsInt(row), lines, coil, row);
            }
        }
    }

    /**
     * Scales lines by a power of two to magnitudes near 1, whose squares neither overflow nor vanish.
     *
     * @return the factor that restores them, or 0 if they are all zero
     */
    public static double normalise(Stack lines, String what, Workspace workspace) {
        float peak = peak(lines.data(), workspace);
        if (!Float.isFinite(peak)) {
            throw new InvalidScanException(what + " holds samples that are NaN or infinite; export it again");
        }
        if (peak == 0) {
            return 0;
        }
        int exponent = Math.clamp(Math.getExponent(peak), Float.MIN_EXPONENT, -Float.MIN_EXPONENT);
        Blas.scale(Math.scalb(1f, -exponent), lines.data());
        return Math.scalb(1.0, exponent);
    }

    /** Takes a result back to the input's scale, where it fits. */
    public static void rescale(MemorySegment values, double factor, Workspace workspace) {
        // The factor itself may be beyond single precision.
        float first = (float) Math.min(factor, Float.MAX_VALUE);
        Blas.scale(first, values);
        if (factor > Float.MAX_VALUE) {
            Blas.scale((float) (factor / first), values);
        }
        if (!Float.isFinite(peak(values, workspace))) {
            throw new InvalidScanException("the image is beyond the range of single precision; scale the samples down");
        }
    }

    private static float peak(MemorySegment values, Workspace workspace) {
        long floats = values.byteSize() / Float.BYTES;
        float[] block = workspace.floats(BLOCK);
        float largest = 0;
        for (long first = 0; first < floats; first += BLOCK) {
            MemorySegment.copy(values, ValueLayout.JAVA_FLOAT, first * Float.BYTES, block, 0, (int)
                    Math.min(BLOCK, floats - first));
            largest = Math.max(largest, workspace.kernels().rows().largest(block));
        }
        return largest;
    }
}
