package org.unghost.solver.assess;

import java.util.Optional;
import org.unghost.Doubt;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Median;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.runtime.Workspace;

/**
 * How a frame's energy lies among its raw samples. An object's k-space has one peak, a few samples wide both ways.
 *
 * @param sample where the lines have their echo
 * @param flaw why they cannot be an object's k-space, if so
 */
public record EchoShape(int sample, Optional<Doubt> flaw) {
    /** One coil's noise exceeds this many times its median energy in one sample of a thousand million. */
    private static final double NOISE_PEAK = 30;

    /** Samples must spread over this many times the width of their transform, which only a tiny object's also do. */
    private static final double WIDER = 6;

    /** An echo that spreads over more than this share of the samples is a tiny object's, or none. */
    private static final double WIDE = 0.25;

    /** The share of the lines over which an echo spreads, in spite of its decay, where nothing encodes them. */
    private static final double LEVEL = 0.6;

    /** Among fewer lines than this, a peak is no narrower than no peak. */
    private static final int LEAST_LINES = 12;

    /** Enough samples for their median. */
    private static final int SAMPLED = 500;

    /** Of {@code [coil][row][raw sample]}, not all zero, with each sample's energy. */
    public static EchoShape of(Stack lines, float[] energy, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {

            int peak = brightest(energy);
            return new EchoShape(peak % lines.columns(), flaw(lines, energy, peak, scope));
        }
    }

    private static int brightest(float[] energy) {
        int peak = 0;
        for (int i = 1; i < energy.length; i++) {
            peak = energy[i] > energy[peak] ? i : peak;
        }
        return peak;
    }

    private static Optional<Doubt> flaw(Stack lines, float[] energy, int peak, Workspace scope) {
        int samples = lines.columns();
        if (Math.min(lines.rows(), samples) < LEAST_LINES) {
            return Optional.empty();
        }
        double width = width(sumOfRows(energy, samples));
        if (width > WIDE * samples) {
            Stack transformed = lines.copy(scope);
            Fourier.alongReadout(transformed, Direction.INVERSE, scope);
            if (WIDER * width(sumOfRows(transformed.energyByPixel(scope), samples)) < width) {
                return Optional.of(Doubt.ALREADY_AN_IMAGE);
            }
        }
        double floor = median(energy);
        if (energy[peak] < NOISE_PEAK * floor) {
            return width > WIDE * samples ? Optional.of(Doubt.NO_SIGNAL) : Optional.empty();
        }
        double[] byLine = sumsAlongRows(energy, samples, NOISE_PEAK / 3 * floor);
        return width(byLine) > LEVEL * lines.rows() && width(byLine) / lines.rows() > 2 * width / samples
                ? Optional.of(Doubt.NO_PHASE_ENCODING)
                : Optional.empty();
    }

    private static double[] sumOfRows(float[] energy, int samples) {
        double[] sums = new double[samples];
        for (int first = 0; first < energy.length; first += samples) {
            for (int x = 0; x < samples; x++) {
                sums[x] += energy[first + x];
            }
        }
        return sums;
    }

    /** Of the samples above a level. */
    private static double[] sumsAlongRows(float[] energy, int samples, double level) {
        double[] sums = new double[energy.length / samples];
        for (int row = 0; row < sums.length; row++) {
            for (int i = row * samples; i < (row + 1) * samples; i++) {
                sums[row] += energy[i] > level ? energy[i] : 0;
            }
        }
        return sums;
    }

    /** The number of equal values that would be as concentrated. */
    private static double width(double[] profile) {
        double sum = 0;
        double squares = Double.MIN_NORMAL;
        for (double value : profile) {
            sum += value;
            squares += value * value;
        }
        return sum * sum / squares;
    }

    /** Of the samples that were measured. An odd step meets every column. */
    private static double median(float[] energy) {
        int step = energy.length / SAMPLED | 1;
        float[] some = new float[Math.ceilDiv(energy.length, step)];
        int count = 0;
        for (int i = 0; i < energy.length; i += step) {
            if (energy[i] > 0) {
                some[count++] = energy[i];
            }
        }
        return Median.of(some, count);
    }
}
