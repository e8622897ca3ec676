package org.unghost.solver.phase;

import java.util.Arrays;
import org.unghost.solver.grid.Acquisition;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Phasors;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/**
 * A smooth phase for each group, as a polynomial of the position in fields of view from the centre. The terms come in
 * the order 1, x, y, x^2, xy, y^2 and so on, so that every simpler model is a prefix.
 */
public final class PhaseMaps {
    static final int DEGREE = 4;

    /** A constant and a slope along the readout: what a navigator measures. */
    static final int LINEAR_TERMS = 2;

    static final int PLANE_TERMS = 3;
    static final int QUADRATIC_TERMS = 6;
    static final int TERMS = (DEGREE + 1) * (DEGREE + 2) / 2;

    private final double[] coefficients;

    /** No phase at all. */
    public PhaseMaps(int groups) {
        coefficients = new double[groups * TERMS];
    }

    public PhaseMaps copy() {
        PhaseMaps copy = new PhaseMaps(groups());
        copy.add(1, this);
        return copy;
    }

    public int groups() {
        return coefficients.length / TERMS;
    }

    /** A group's phase at the centre of the image, between -pi and pi. */
    public double offset(int group) {
        return Math.IEEEremainder(get(group, 0), 2 * Math.PI);
    }

    /** The slope along the readout, as the distance in samples by which it moves the group's echoes. */
    public double echoShift(int group) {
        return get(group, 1) / (2 * Math.PI);
    }

    /** Adds a constant in radians and an echo shift in samples. */
    public void addLinear(int group, double offset, double echoShift) {
        coefficients[group * TERMS] += offset;
        coefficients[group * TERMS + 1] += 2 * Math.PI * echoShift;
    }

    public void add(double factor, PhaseMaps other) {
        for (int i = 0; i < coefficients.length; i++) {
            coefficients[i] += factor * other.coefficients[i];
        }
    }

    double get(int group, int term) {
        return coefficients[group * TERMS + term];
    }

    void set(int group, int term, double value) {
        coefficients[group * TERMS + term] = value;
    }

    void clear() {
        Arrays.fill(coefficients, 0);
    }

    static int term(int powerOfY, int powerOfX) {
        int degree = powerOfY + powerOfX;
        return degree * (degree + 1) / 2 + powerOfY;
    }

    /** Writes a group's polynomial in x along the row at y, lowest power first. */
    void alongRow(int group, double y, double[] polynomial) {
        for (int powerOfX = 0; powerOfX <= DEGREE; powerOfX++) {
            double sum = 0;
            for (int powerOfY = DEGREE - powerOfX; powerOfY >= 0; powerOfY--) {
                sum = sum * y + get(group, term(powerOfY, powerOfX));
            }
            polynomial[powerOfX] = sum;
        }
    }

    /** The transpose of {@link #alongRow}, which takes a gradient back to the coefficients. */
    void addRow(int group, double y, double[] moments) {
        for (int powerOfX = 0; powerOfX <= DEGREE; powerOfX++) {
            double value = moments[powerOfX];
            for (int powerOfY = 0; powerOfY <= DEGREE - powerOfX; powerOfY++, value *= y) {
                coefficients[group * TERMS + term(powerOfY, powerOfX)] += value;
            }
        }
    }

    static double evaluate(double[] polynomial, double x) {
        double sum = 0;
        for (int power = DEGREE; power >= 0; power--) {
            sum = sum * x + polynomial[power];
        }
        return sum;
    }

    /** The transpose of {@link #evaluate}. */
    static void addMoments(double value, double x, double[] moments) {
        double term = value;
        for (int power = 0; power <= DEGREE; power++, term *= x) {
            moments[power] += term;
        }
    }

    /** Takes the linear terms out of each group's lines. */
    public void removeLinearFrom(Measurements data, Workspace workspace) {
        Acquisition acquisition = data.acquisition();
        try (Workspace scope = workspace.nested()) {
            for (int group = 1; group < groups(); group++) {
                float[] factors = linearFactors(group, -1, data.columns(), scope);
                Phasors.multiplyColumns(
                        data.lines(), acquisition.firstRow(group), acquisition.firstRow(group + 1), factors, scope);
            }
        }
    }

    /** Puts the linear terms back into each group's images. */
    public void applyLinearTo(Stack images, Workspace workspace) {
        int coils = images.channels() / groups();
        try (Workspace scope = workspace.nested()) {
            for (int group = 1; group < groups(); group++) {
                float[] factors = linearFactors(group, 1, images.columns(), scope);
                Phasors.multiplyColumns(images.slice(group * coils, coils), 0, images.rows(), factors, scope);
            }
        }
    }

    private float[] linearFactors(int group, int sign, int columns, Workspace workspace) {
        double start = get(group, 0) + get(group, 1) * Columns.position(0, columns);
        return Phasors.ramp(columns, 1, sign * start, sign * get(group, 1) / columns, workspace);
    }
}
