package org.unghost.solver.estimate;

import java.util.Arrays;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Phasors;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.ReadoutShapes;
import org.unghost.solver.model.TrainShapes;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.runtime.Workspace;

/**
 * Takes a cost's derivatives by the lines back to the weights of {@link LineTerms}, and measures those by how much they
 * change the lines. A phase changes a line z by {@code -i z}. A shift changes its spectrum by that of {@code 2 pi i x z},
 * times the shift's shape.
 */
final class LineSlopes {
    private final TrainShapes rows;
    private final EchoTrain train;
    private final Trajectory trajectory;

    /** The radians by which a shift of one sample turns each column. */
    private final double[] arms;

    /** {@code [polarity][shape][frequency]}, less the value at the echo. */
    private final double[][][] alongReadout;

    LineSlopes(TrainShapes rows, Trajectory trajectory) {
        this.rows = rows;
        this.trajectory = trajectory;
        train = rows.train();
        arms = new double[trajectory.columns()];
        Arrays.setAll(arms, x -> Math.TAU * (Columns.position(x, arms.length) + trajectory.offCentre()));
        int centre = trajectory.columns() / 2;
        alongReadout = new double[2][ReadoutShapes.COUNT][trajectory.columns()];
        for (int polarity = 0; polarity < 2 && !trajectory.isCartesian(); polarity++) {
            ReadoutShapes shapes = trajectory.shapes(EchoTrain.polarity(polarity));
            for (int i = 0; i < ReadoutShapes.COUNT; i++) {
                int shape = i;
                Arrays.setAll(alongReadout[polarity][shape], k -> shapes.at(shape, k - centre) - shapes.at(shape, 0));
            }
        }
    }

    /** By every term. The slopes are overwritten. */
    double[] gradient(Stack lines, Stack slopes, Workspace workspace) {
        double[] gradient = new double[LineTerms.count(train)];
        try (Workspace scope = workspace.nested()) {
            float[] products = lines.productByPixel(slopes, scope);
            for (int row = 0; row < train.rows(); row++) {
                double byPhase = 0;
                double byShift = 0;
                for (int x = 0, at = 2 * row * arms.length + 1; x < arms.length; x++, at += 2) {
                    byPhase += products[at];
                    byShift -= arms[x] * products[at];
                }
                for (int i = 0; i < LineTerms.SHOTS + 2; i++) {
                    // The gradient's terms, and then the two of the row's own shot.
                    int term = i < LineTerms.SHOTS ? i : rows.firstTermOfShot(row) + i - LineTerms.SHOTS;
                    gradient[term] += byPhase * rows.phase(term, row) + byShift * rows.shift(term, row);
                }
            }
            if (!trajectory.isCartesian()) {
                Fourier.alongReadout(slopes, Direction.FORWARD, scope);
                addAlongReadout(spectrumOfShift(lines, scope).productByPixel(slopes, scope), gradient);
            }
        }
        return gradient;
    }

    private void addAlongReadout(float[] products, double[] gradient) {
        int columns = trajectory.columns();
        for (int row = 0; row < train.rows(); row++) {
            double[][] shapes = alongReadout[train.echo(row).group() % 2];
            for (int shape = 0; shape < shapes.length; shape++) {
                for (int k = 0; k < columns; k++) {
                    gradient[LineTerms.DELAY + shape] += shapes[shape][k] * products[2 * (row * columns + k)];
                }
            }
        }
    }

    /** The lower triangle of the inner products of the changes that the gradient's terms make, over the lines' energy. */
    double[][] gram(int[] terms, Stack lines, Workspace workspace) {
        double[][] gram = new double[terms.length][terms.length];
        try (Workspace scope = workspace.nested()) {
            float[] energy = spectrumOfShift(lines, scope).energyByPixel(scope);
            double total = lines.energy(scope);
            double[] shifts = new double[terms.length];
            for (int row = 0; row < train.rows(); row++) {
                double[][] shapes = alongReadout[train.echo(row).group() % 2];
                int at = row;
                Arrays.setAll(shifts, i -> rows.shift(terms[i], at));
                int step = trajectory.isCartesian() ? lines.columns() : 1;
                for (int k = 0; k < lines.columns(); k += step) {
                    for (int i = 0; i < terms.length; i++) {
                        int shape = terms[i] - LineTerms.DELAY;
                        shifts[i] = shape >= 0 && shape < shapes.length ? shapes[shape][k] : shifts[i];
                    }
                    addOuter(sum(energy, row * lines.columns() + k, step) / total, shifts, gram);
                }
            }
        }
        int phase = Arrays.binarySearch(terms, LineTerms.PHASE);
        gram[phase][phase] = 1;
        return gram;
    }

    /** The same for each shot's phase and frequency, which no other shot's lines share. */
    double[][][] gramOfShots(Stack lines, Workspace workspace) {
        double[][][] grams = new double[train.groups() / 2][2][2];
        try (Workspace scope = workspace.nested()) {
            float[] energy = lines.energyByPixel(scope);
            double total = sum(energy, 0, energy.length);
            for (int row = 0; row < train.rows(); row++) {
                EchoTrain.Echo echo = train.echo(row);
                double share = sum(energy, row * lines.columns(), lines.columns()) / total;
                addOuter(share, new double[] {1, echo.time()}, grams[echo.shot()]);
            }
        }
        return grams;
    }

    private static double sum(float[] values, int first, int count) {
        double sum = 0;
        for (int i = first; i < first + count; i++) {
            sum += values[i];
        }
        return sum;
    }

    private static void addOuter(double weight, double[] vector, double[][] gram) {
        for (int i = 0; i < vector.length; i++) {
            for (int j = 0; j <= i; j++) {
                gram[i][j] += weight * vector[i] * vector[j];
            }
        }
    }

    private Stack spectrumOfShift(Stack lines, Workspace scope) {
        Stack change = lines.copy(scope);
        float[] factors = scope.floats(2 * lines.columns());
        for (int x = 0; x < lines.columns(); x++) {
            factors[2 * x + 1] = (float) arms[x];
        }
        Phasors.multiplyColumns(change, 0, change.rows(), factors, scope);
        Fourier.alongReadout(change, Direction.FORWARD, scope);
        return change;
    }
}
