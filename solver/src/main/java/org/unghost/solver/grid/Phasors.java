package org.unghost.solver.grid;

import org.unghost.solver.kernel.RowKernels;
import org.unghost.solver.runtime.Workspace;

/** Runs of complex factors, real and imaginary parts in turn, and their products with rows. */
public final class Phasors {
    private Phasors() {}

    /** {@code magnitude * exp(i (start + step * index))} for each index below {@code count}. */
    public static float[] ramp(int count, double magnitude, double start, double step, Workspace workspace) {
        float[] factors = workspace.floats(2 * count);
        double cos = Math.cos(step);
        double sin = Math.sin(step);
        double real = magnitude * Math.cos(start);
        double imaginary = magnitude * Math.sin(start);
        for (int i = 0; i < count; i++) {
            factors[2 * i] = (float) real;
            factors[2 * i + 1] = (float) imaginary;
            double next = real * cos - imaginary * sin;
            imaginary = real * sin + imaginary * cos;
            real = next;
        }
        return factors;
    }

    /** Multiplies rows {@code from} to {@code to} of every channel by one factor for each column. */
    public static void multiplyColumns(Stack stack, int from, int to, float[] factors, Workspace workspace) {
        float[] row = workspace.floats(2 * stack.columns());
        for (int channel = 0; channel < stack.channels(); channel++) {
            for (int y = from; y < to; y++) {
                stack.readRow(channel, y, row, 0);
                workspace.kernels().rows().multiply(row, factors);
                stack.writeRow(channel, y, row, 0);
            }
        }
    }

    /** Moves every row on by so many columns, around its end, and then multiplies by one factor for each column. */
    public static void rollAndMultiplyColumns(Stack stack, int roll, float[] factors, Workspace workspace) {
        RowKernels kernels = workspace.kernels().rows();
        float[] row = workspace.floats(2 * stack.columns());
        float[] rolled = workspace.floats(row.length);
        for (int channel = 0; channel < stack.channels(); channel++) {
            for (int y = 0; y < stack.rows(); y++) {
                stack.readRow(channel, y, row, 0);
                System.arraycopy(row, 0, rolled, 2 * roll, row.length - 2 * roll);
                System.arraycopy(row, row.length - 2 * roll, rolled, 0, 2 * roll);
                kernels.multiply(rolled, factors);
                stack.writeRow(channel, y, rolled, 0);
            }
        }
    }

    /** Multiplies every channel by one factor for each row. */
    public static void multiplyRows(Stack stack, float[] factors, Workspace workspace) {
        float[] row = workspace.floats(2 * stack.columns());
        for (int channel = 0; channel < stack.channels(); channel++) {
            for (int y = 0; y < stack.rows(); y++) {
                stack.readRow(channel, y, row, 0);
                workspace.kernels().rows().multiply(row, factors[2 * y], factors[2 * y + 1]);
                stack.writeRow(channel, y, row, 0);
            }
        }
    }
}
