package org.unghost.solver.judge;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.unghost.Polarity;
import org.unghost.Readout;
import org.unghost.bindings.Blas;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.bindings.Fft.Direction;
import org.unghost.bindings.Op;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.work.Workspace;
import org.unghost.solver.work.Workspace.FftShape;

/**
 * Finds ramp sampling in lines that are said to be evenly sampled. Such lines make a distorted image without any ghost.
 *
 * <p>An edge has the same place at every frequency. So the image of a line's inner samples, with its edges sharpened by
 * cubing, predicts the outer samples. On ramps those lie closer together than they are said to, and match the prediction there.
 */
final class RampTrace {
    /** The leading virtual coils, which hold most of the signal. */
    private static final int MOST_COILS = 3;

    /** The share of the samples that predict the others. */
    private static final double INNER = 0.75;

    /** The shares of the sampling time that lie on each ramp, in the readouts that are tried. The first is even. */
    private static final double[] RAMP_SHARES = {0, 0.12, 0.18, 0.25};

    /** The gradient at the first and last sample, as a share of its flat top. */
    private static final double LOWEST_GRADIENT = 0.25;

    /** Ramps must predict this many times as well as even samples. */
    private static final double LEAD = 1.2;

    private static final int LEAST_SAMPLES = 32;
    private static final int LEAST_LINES = 12;
    private static final int MOST_LINES = 64;

    private RampTrace() {}

    /** By how many standard deviations of chance ramps predict raw lines better; 0 where nothing can be told. */
    static double evidence(RawFrame frame, CoilBasis basis, Workspace workspace) {
        int samples = frame.lines().columns();
        if (samples < LEAST_SAMPLES || frame.lines().rows() < LEAST_LINES || !isEven(frame.readout())) {
            return 0;
        }
        try (Workspace scope = workspace.nested()) {
            // Ghosts and aliases have edges like any other.
            Stack central = frame.centralLines(MOST_LINES, scope);
            Stack rows = Stack.allocate(scope, Math.min(MOST_COILS, basis.liveCount()), central.rows(), samples);
            basis.toVirtual(central, rows, scope);
            scope.transform(new FftShape(samples, rows.rows(), rows.channels(), Direction.INVERSE), rows.data());
            int count = rows.channels() * rows.rows();
            int outer = (int) ((1 - INNER) / 2 * samples);
            Stack predicted = Stack.allocate(scope, 1, count, 2 * outer * RAMP_SHARES.length);
            ComplexMatrix edges =
                    ComplexMatrix.of(sharpEdges(rows, outer, scope).data(), 2 * samples, count);
            Blas.multiply(1, waves(samples, outer, scope), Op.NONE, edges, Op.NONE, 0, predicted.byRow(0));

            double[] matches = matches(new Stack(rows.data(), 1, count, samples), predicted, outer, scope);
            double best = Arrays.stream(matches, 1, matches.length).max().orElseThrow();
            return Math.max(0, best - LEAD * Math.max(0, matches[0])) * Math.sqrt(4.0 * outer * count);
        }
    }

    private static boolean isEven(Readout readout) {
        double[] positions = readout.positions(Polarity.FORWARD);
        int middle = positions.length / 2;
        return Math.abs(positions[1] - positions[0] - (positions[middle] - positions[middle - 1])) < 1e-6;
    }

    /** The high-passed image of the inner samples, on a grid twice as fine, times its energy. */
    private static Stack sharpEdges(Stack rows, int outer, Workspace scope) {
        int samples = rows.columns();
        Stack edges = Stack.allocate(scope, rows.channels(), rows.rows(), 2 * samples);
        float[] line = scope.floats(2 * samples);
        float[] highPass = scope.floats(2 * samples);
        for (int x = outer; x < samples - outer; x++) {
            highPass[2 * x] = (float) Math.pow(Math.abs(2.0 * x + 1 - samples) / samples, 3);
        }
        for (int i = 0; i < rows.channels() * rows.rows(); i++) {
            rows.readRow(i / rows.rows(), i % rows.rows(), line, 0);
            scope.kernels().rows().multiply(line, highPass);
            edges.writePart(i / rows.rows(), i % rows.rows(), 0, samples, line, 0);
        }
        Blas.scale((float) (1 / Math.sqrt(edges.energy() + Float.MIN_NORMAL)), edges.data());
        scope.transform(new FftShape(1, 2 * samples, rows.channels() * rows.rows(), Direction.INVERSE), edges.data());

        float[] energy = edges.energyByPixel(scope);
        float[] row = scope.floats(2 * edges.columns());
        for (int i = 0; i < rows.channels() * rows.rows(); i++) {
            edges.readRow(i / rows.rows(), i % rows.rows(), row, 0);
            Loops.weigh(row, energy, i % rows.rows() * edges.columns());
            edges.writeRow(i / rows.rows(), i % rows.rows(), row, 0);
        }
        return edges;
    }

    /** Takes an image row to the outer samples, as each readout places them. */
    private static ComplexMatrix waves(int samples, int outer, Workspace scope) {
        record Key(int samples) {}
        int count = 2 * outer * RAMP_SHARES.length;
        float[] table = scope.table(new Key(samples), () -> {
            float[] values = new float[4 * samples * count];
            for (int i = 0; i < count; i++) {
                double place = place(sample(i % (2 * outer), outer, samples), samples, RAMP_SHARES[i / (2 * outer)]);
                for (int x = 0; x < 2 * samples; x++) {
                    double angle = -Math.PI * place * (x < samples ? x : x - 2 * samples) / samples;
                    values[2 * (x * count + i)] = (float) Math.cos(angle);
                    values[2 * (x * count + i) + 1] = (float) Math.sin(angle);
                }
            }
            return values;
        });
        ComplexMatrix waves = ComplexMatrix.allocate(scope, count, 2 * samples);
        waves.data().copyFrom(MemorySegment.ofArray(table));
        return waves;
    }

    private static int sample(int index, int outer, int samples) {
        return index < outer ? index : samples - 2 * outer + index;
    }

    /** In steps of the flat top. */
    private static double place(int sample, int samples, double share) {
        double fromCentre = (sample + 0.5) / samples - 0.5;
        double onRamp = Math.abs(fromCentre) - (0.5 - share);
        double lag = onRamp > 0 ? (1 - LOWEST_GRADIENT) * onRamp * onRamp / (2 * share) : 0;
        return sample - Math.signum(fromCentre) * samples * lag;
    }

    /** For each readout, the outer samples' mean correlation with their prediction. */
    private static double[] matches(Stack rows, Stack predicted, int outer, Workspace scope) {
        float[] measured = scope.floats(2 * rows.columns());
        float[] expected = scope.floats(2 * predicted.columns());
        double[] products = new double[predicted.columns()];
        double[] measuredEnergy = new double[predicted.columns()];
        double[] expectedEnergy = new double[predicted.columns()];
        int[] sources = new int[predicted.columns()];
        Arrays.setAll(sources, i -> 2 * sample(i % (2 * outer), outer, rows.columns()));
        for (int row = 0; row < rows.rows(); row++) {
            rows.readRow(0, row, measured, 0);
            predicted.readRow(0, row, expected, 0);
            for (int i = 0; i < expected.length; i++) {
                double value = measured[sources[i / 2] + i % 2];
                products[i / 2] += value * expected[i];
                measuredEnergy[i / 2] += value * value;
                expectedEnergy[i / 2] += (double) expected[i] * expected[i];
            }
        }
        double[] matches = new double[RAMP_SHARES.length];
        for (int i = 0; i < products.length; i++) {
            double scale = Math.sqrt(measuredEnergy[i] * expectedEnergy[i]) + Double.MIN_NORMAL;
            matches[i / (2 * outer)] += products[i] / scale / (2 * outer);
        }
        return matches;
    }

    private static final class Loops {
        static void weigh(float[] row, float[] weights, int first) {
            for (int i = 0; i < row.length; i++) {
                row[i] *= weights[first + i / 2];
            }
        }
    }
}
