package org.unghost.solver.judge;

import java.util.Arrays;
import org.unghost.Polarity;
import org.unghost.Readout;
import org.unghost.solver.grid.LineOrder;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/**
 * Finds ramp sampling in lines that are said to be evenly sampled. Such lines make a distorted image without any ghost.
 * But under a weaker gradient the samples lie closer together, so at both ends of a line neighbours are more alike than
 * further in. Noise may be correlated too, so that of the outer lines is taken off the central ones.
 */
final class RampTrace {
    /** The shares of a line, from either end, that lie low on any ramp worth sampling, and that lie on the flat top. */
    private static final double END = 0.08;

    private static final double INNER_FROM = 0.22;
    private static final double INNER_TO = 0.36;

    /** The central lines must have this many times the outer ones' energy, or there is only noise to go by. */
    private static final double LEAST_CONTRAST = 1.3;

    private static final int LEAST_SAMPLES = 48;
    private static final int LEAST_LINES = 12;

    /** By sample, for the central and the outer lines: the energy, and the real product with the next sample. */
    private final double[][] energy;

    private final double[][] product;

    private RampTrace(Stack lines, LineOrder acquisition, Workspace scope) {
        int samples = lines.columns();
        int size = acquisition.sampling().lines();
        energy = new double[2][samples];
        product = new double[2][samples];
        int[] counts = new int[2];
        float[] line = scope.floats(2 * samples);
        for (int row = 0; row < lines.rows(); row++) {
            int distance = Math.abs(acquisition.frequency(row));
            int kind = distance <= size / 8 ? 0 : distance >= 3 * size / 8 ? 1 : -1;
            for (int coil = 0; coil < lines.channels() && kind >= 0; coil++) {
                lines.readRow(coil, row, line, 0);
                add(line, energy[kind], product[kind]);
                counts[kind]++;
            }
        }
        for (int kind = 0; kind < 2; kind++) {
            for (int x = 0; x < samples; x++) {
                energy[kind][x] /= counts[kind];
                product[kind][x] /= counts[kind];
            }
        }
    }

    private static void add(float[] line, double[] energy, double[] product) {
        for (int i = 0; i + 3 < line.length; i += 2) {
            energy[i / 2] += (line[i] * line[i]
                            + line[i + 1] * line[i + 1]
                            + line[i + 2] * line[i + 2]
                            + line[i + 3] * line[i + 3])
                    / 2;
            product[i / 2] += line[i] * line[i + 2] + line[i + 1] * line[i + 3];
        }
    }

    /** How many times closer the samples seem at the ends of a line than further in; 1 where nothing can be told. */
    static double crowding(Stack lines, LineOrder acquisition, Readout readout, Workspace workspace) {
        if (lines.columns() < LEAST_SAMPLES || lines.rows() < LEAST_LINES || !isEven(readout)) {
            return 1;
        }
        try (Workspace scope = workspace.nested()) {
            RampTrace trace = new RampTrace(lines, acquisition, scope);
            double ratio = Math.min(trace.crowding(false), trace.crowding(true));
            return Double.isNaN(ratio) ? 1 : ratio;
        }
    }

    private static boolean isEven(Readout readout) {
        double[] positions = readout.positions(Polarity.FORWARD);
        int middle = positions.length / 2;
        return Math.abs(positions[1] - positions[0] - (positions[middle] - positions[middle - 1])) < 1e-6;
    }

    private double crowding(boolean farEnd) {
        // Taking off outer lines that hold signal too can feign a likeness that the central ones do not have.
        int end = (int) Math.ceil(END * (energy[0].length - 1));
        int first = farEnd ? energy[0].length - 1 - end : 0;
        if (Arrays.stream(product[0], first, first + end).sum() <= 0) {
            return 1;
        }
        return turn(INNER_FROM, INNER_TO, farEnd) / turn(0, END, farEnd);
    }

    /** The angle by which the signal turns from one sample to the next in a part of the line, or NaN in noise. */
    private double turn(double from, double to, boolean farEnd) {
        int pairs = energy[0].length - 1;
        double central = 0;
        double outer = 0;
        double shared = 0;
        for (int i = (int) (from * pairs); i < to * pairs; i++) {
            int x = farEnd ? pairs - 1 - i : i;
            central += energy[0][x];
            outer += energy[1][x];
            shared += product[0][x] - product[1][x];
        }
        return central > LEAST_CONTRAST * outer
                ? Math.acos(Math.clamp(shared / (central - outer), -1, 0.99))
                : Double.NaN;
    }
}
