package org.unghost.solver.phase;

import static org.unghost.solver.phase.PhaseMaps.DEGREE;
import static org.unghost.solver.phase.PhaseMaps.LINEAR_TERMS;
import static org.unghost.solver.phase.PhaseMaps.TERMS;

import org.unghost.solver.grid.Columns;

/**
 * Measures a phase map by its mean square over the object. In the coordinates that make this a plain length, every
 * cost is nearly round, so quasi-Newton needs few steps, and a step's length is in radians.
 */
final class PhaseMetric {
    /** The weight of the whole field of view beside the object's, which keeps maps tame where there is no signal. */
    private static final double BACKGROUND = 0.01;

    /** The Cholesky factor of the terms' Gram matrix. */
    private final double[][] lower = new double[TERMS][TERMS];

    /** From the signal's power, {@code [row][column]}, at the given positions. */
    PhaseMetric(double[] rows, Columns columns, float[] power) {
        double[][] moments = moments(rows, columns, power);
        int[] powerOfY = new int[TERMS];
        int[] powerOfX = new int[TERMS];
        for (int y = 0; y <= DEGREE; y++) {
            for (int x = 0; x + y <= DEGREE; x++) {
                powerOfY[PhaseMaps.term(y, x)] = y;
                powerOfX[PhaseMaps.term(y, x)] = x;
            }
        }
        for (int i = 0; i < TERMS; i++) {
            for (int j = 0; j <= i; j++) {
                int y = powerOfY[i] + powerOfY[j];
                int x = powerOfX[i] + powerOfX[j];
                double sum = moments[y][x] / Math.max(moments[0][0], Double.MIN_NORMAL)
                        + BACKGROUND * uniformMoment(y) * uniformMoment(x);
                for (int k = 0; k < j; k++) {
                    sum -= lower[i][k] * lower[j][k];
                }
                lower[i][j] = j < i ? sum / lower[j][j] : Math.sqrt(sum);
            }
        }
    }

    private static double[][] moments(double[] rows, Columns columns, float[] power) {
        double[][] moments = new double[2 * DEGREE + 1][2 * DEGREE + 1];
        for (int row = 0; row < rows.length; row++) {
            double[] alongRow = new double[moments.length];
            for (int column = 0; column < columns.count(); column++) {
                addPowers(power[row * columns.count() + column], columns.position(column), alongRow);
            }
            double factor = 1;
            for (double[] sums : moments) {
                for (int x = 0; x < sums.length; x++) {
                    sums[x] += factor * alongRow[x];
                }
                factor *= rows[row];
            }
        }
        return moments;
    }

    private static void addPowers(double value, double position, double[] sums) {
        double term = value;
        for (int i = 0; i < sums.length; i++, term *= position) {
            sums[i] += term;
        }
    }

    private static double uniformMoment(int power) {
        return power % 2 == 0 ? Math.pow(0.5, power) / (power + 1) : 0;
    }

    /** Adds a step in round coordinates, {@code terms} for each group but the first, to the phases. */
    void addStep(double[] step, int terms, PhaseMaps phases) {
        double[] change = new double[terms];
        for (int group = 1; group < phases.groups(); group++) {
            for (int i = terms - 1; i >= 0; i--) {
                double sum = step[(group - 1) * terms + i];
                for (int k = i + 1; k < terms; k++) {
                    sum -= lower[k][i] * change[k];
                }
                change[i] = sum / lower[i][i];
                phases.set(group, i, phases.get(group, i) + change[i]);
            }
        }
    }

    /** Writes a gradient in round coordinates. */
    void pullBack(PhaseMaps gradient, int terms, double[] round) {
        for (int group = 1; group < gradient.groups(); group++) {
            int at = (group - 1) * terms;
            for (int i = 0; i < terms; i++) {
                double sum = gradient.get(group, i);
                for (int k = 0; k < i; k++) {
                    sum -= lower[i][k] * round[at + k];
                }
                round[at + i] = sum / lower[i][i];
            }
        }
    }

    /** The constant and readout slope that come nearest to each group's map. */
    PhaseMaps linearPart(PhaseMaps phases) {
        double[] round = new double[(phases.groups() - 1) * LINEAR_TERMS];
        for (int i = 0; i < round.length; i++) {
            int term = i % LINEAR_TERMS;
            for (int k = term; k < TERMS; k++) {
                round[i] += lower[k][term] * phases.get(1 + i / LINEAR_TERMS, k);
            }
        }
        PhaseMaps linear = new PhaseMaps(phases.groups());
        addStep(round, LINEAR_TERMS, linear);
        return linear;
    }
}
