package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Plain reconstruction in double precision, on interleaved complex arrays. */
final class Signals {
    private Signals() {}

    static float[] floats(SimulatedKSpace kSpace) {
        return kSpace.data().toArray(JAVA_FLOAT);
    }

    static float[] line(SimulatedKSpace kSpace, int coil, int line) {
        long bytes = 8L * kSpace.samples();
        return kSpace.data()
                .asSlice(((long) coil * kSpace.lines() + line) * bytes, bytes)
                .toArray(JAVA_FLOAT);
    }

    /** The centred, unitary inverse DFT of one coil, as {@code [row][column]}. */
    static double[] image(SimulatedKSpace kSpace, int coil) {
        float[] all = floats(kSpace);
        double[] samples = new double[2 * kSpace.samples() * kSpace.lines()];
        Arrays.setAll(samples, i -> all[coil * samples.length + i]);
        return inverseAndTranspose(inverseAndTranspose(samples, kSpace.samples()), kSpace.lines());
    }

    static MemorySegment rootSumOfSquares(SimulatedKSpace kSpace) {
        float[] sum = new float[kSpace.samples() * kSpace.lines()];
        for (int coil = 0; coil < kSpace.coils(); coil++) {
            double[] image = image(kSpace, coil);
            for (int pixel = 0; pixel < sum.length; pixel++) {
                sum[pixel] = (float) Math.hypot(sum[pixel], Math.hypot(image[2 * pixel], image[2 * pixel + 1]));
            }
        }
        return Arena.ofAuto().allocateFrom(JAVA_FLOAT, sum);
    }

    /** The angle of one pixel of an image relative to the same pixel of another. */
    static double angle(double[] image, double[] reference, int pixel) {
        int i = 2 * pixel;
        return Math.IEEEremainder(
                Math.atan2(image[i + 1], image[i]) - Math.atan2(reference[i + 1], reference[i]), Math.TAU);
    }

    static double distance(float[] first, float[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += Math.pow(first[i] - second[i], 2);
        }
        return Math.sqrt(sum);
    }

    private static double[] inverseAndTranspose(double[] values, int length) {
        int count = values.length / 2 / length;
        int centre = length / 2;
        double[] result = new double[values.length];
        for (int x = 0; x < length; x++) {
            for (int k = 0; k < length; k++) {
                double angle = Math.TAU * (k - centre) * (x - centre) / length;
                double cos = Math.cos(angle) / Math.sqrt(length);
                double sin = Math.sin(angle) / Math.sqrt(length);
                for (int line = 0; line < count; line++) {
                    int from = 2 * (line * length + k);
                    int to = 2 * (x * count + line);
                    result[to] += values[from] * cos - values[from + 1] * sin;
                    result[to + 1] += values[from] * sin + values[from + 1] * cos;
                }
            }
        }
        return result;
    }
}
