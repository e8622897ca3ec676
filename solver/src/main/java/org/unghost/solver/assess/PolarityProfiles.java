package org.unghost.solver.assess;

import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.runtime.Workspace;

/**
 * The coils' covariance at each place along the readout, in the forward and in the reversed lines. No phase error
 * changes that, so the two agree, unless the reversed lines were never turned round: then one mirrors the other. A ring
 * of coils sees a symmetric object alike on both sides, but for the phases between its virtual coils.
 */
final class PolarityProfiles {
    private static final int MOST_COILS = 4;

    /** A difference of less than this share of the profiles' energy says nothing, as in a symmetric object. */
    private static final double NEGLIGIBLE = 0.002;

    private PolarityProfiles() {}

    /** The squared difference of the profiles, over that with one of them mirrored. */
    static double mismatch(Measurements data, Workspace workspace) {
        int columns = data.columns();
        double[] forward = profile(data, 0, workspace);
        double[] reversed = profile(data, 1, workspace);
        double asGiven = 0;
        double mirrored = Double.MIN_NORMAL;
        for (int i = 0; i < forward.length; i++) {
            int x = i % columns;
            double opposite = reversed[i - x + Math.floorMod(columns / 2 * 2 - x, columns)];
            asGiven += Math.pow(forward[i] - reversed[i], 2);
            mirrored += Math.pow(forward[i] - opposite, 2) + NEGLIGIBLE * forward[i] * forward[i];
        }
        return asGiven / mirrored;
    }

    /** {@code [coil][coil][column]}. Lines count alike, or the centre's would decide; the outer half is mostly noise. */
    private static double[] profile(Measurements data, int polarity, Workspace workspace) {
        EchoTrain train = data.train();
        int coils = Math.min(MOST_COILS, data.coils());
        double[] profile = new double[coils * coils * data.columns()];
        float[] line = workspace.floats(2 * coils * data.columns());
        int count = 0;
        for (int group = polarity; group < data.groups(); group += 2) {
            for (int row = train.firstRow(group); row < train.firstRow(group + 1); row++) {
                if (4 * Math.abs(train.frequency(row)) <= train.lines()) {
                    for (int coil = 0; coil < coils; coil++) {
                        data.lines().readRow(coil, row, line, 2 * coil * data.columns());
                    }
                    add(line, coils, profile);
                    count++;
                }
            }
        }
        for (int i = 0; i < profile.length; i++) {
            profile[i] /= Math.max(1, count);
        }
        return profile;
    }

    /** The products' real and imaginary parts are summed, which loses nothing of a Hermitian matrix. */
    private static void add(float[] line, int coils, double[] profile) {
        double energy = Double.MIN_NORMAL;
        for (float value : line) {
            energy += value * value;
        }
        int columns = line.length / 2 / coils;
        for (int pair = 0; pair < coils * coils; pair++) {
            addProducts(
                    line,
                    2 * (pair / coils) * columns,
                    2 * (pair % coils) * columns,
                    1 / energy,
                    profile,
                    pair * columns,
                    columns);
        }
    }

    private static void addProducts(float[] line, int a, int b, double weight, double[] profile, int first, int count) {
        for (int x = 0; x < 2 * count; x += 2) {
            profile[first + x / 2] += weight
                    * (line[a + x] * (line[b + x] - line[b + x + 1])
                            + line[a + x + 1] * (line[b + x] + line[b + x + 1]));
        }
    }
}
