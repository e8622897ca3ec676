package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import org.unghost.bindings.Blas;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.bindings.Op;

/** Turns coil images into lines of k-space by explicit DFT matrices, which are exact at any frequency and size. */
final class FourierEncoder {
    private final int columns;
    private final int rows;
    private final float[][] coilImages;
    private final double[] gain;

    /**
     * One echo.
     *
     * @param position its line in the output
     * @param frequency its phase encoding, in cycles per field of view
     * @param phase the radians that off-resonance and slice blips have added by then
     */
    record Line(int position, int frequency, double phase) {}

    FourierEncoder(Scenario scenario, float[][] coilImages, double[] gain) {
        this.columns = scenario.columns();
        this.rows = scenario.rows();
        this.coilImages = coilImages;
        this.gain = gain;
    }

    /** The frequencies of a Cartesian axis. */
    static double[] centred(int size) {
        int centre = size / 2;
        double[] frequencies = new double[size];
        Arrays.setAll(frequencies, i -> i - centre);
        return frequencies;
    }

    /** Writes these lines of every coil, with each pixel multiplied by {@code gain exp(i phase)} first. */
    void encode(double[] readout, List<Line> lines, double[] phase, SimulatedKSpace output) {
        float[] factors = new float[2 * phase.length];
        for (int pixel = 0; pixel < phase.length; pixel++) {
            factors[2 * pixel] = (float) (gain[pixel] * Math.cos(phase[pixel]));
            factors[2 * pixel + 1] = (float) (gain[pixel] * Math.sin(phase[pixel]));
        }
        try (Arena arena = Arena.ofConfined()) {
            ComplexMatrix alongRows = ComplexMatrix.allocate(arena, rows, lines.size());
            for (int j = 0; j < lines.size(); j++) {
                fillWave(alongRows, j, lines.get(j).frequency(), lines.get(j).phase());
            }
            ComplexMatrix alongColumns = ComplexMatrix.allocate(arena, columns, readout.length);
            for (int j = 0; j < readout.length; j++) {
                fillWave(alongColumns, j, readout[j], 0);
            }
            ComplexMatrix image = ComplexMatrix.allocate(arena, columns, rows);
            ComplexMatrix hybrid = ComplexMatrix.allocate(arena, columns, lines.size());
            ComplexMatrix echoes = ComplexMatrix.allocate(arena, readout.length, lines.size());
            float[] product = new float[factors.length];
            for (int coil = 0; coil < output.coils(); coil++) {
                multiply(coilImages[coil], factors, product);
                MemorySegment.copy(product, 0, image.data(), JAVA_FLOAT, 0, product.length);
                Blas.multiply(1, image, Op.NONE, alongRows, Op.NONE, 0, hybrid);
                Blas.multiply(1, alongColumns, Op.TRANSPOSE, hybrid, Op.NONE, 0, echoes);
                store(echoes, lines, coil, output);
            }
        }
    }

    private static void store(ComplexMatrix echoes, List<Line> lines, int coil, SimulatedKSpace output) {
        long lineBytes = 2L * Float.BYTES * output.samples();
        for (int j = 0; j < lines.size(); j++) {
            long line = (long) coil * output.lines() + lines.get(j).position();
            MemorySegment.copy(echoes.data(), j * lineBytes, output.data(), line * lineBytes, lineBytes);
        }
    }

    private static void fillWave(ComplexMatrix matrix, int column, double frequency, double phase) {
        int size = matrix.rows();
        int centre = size / 2;
        double scale = 1 / Math.sqrt(size);
        for (int i = 0; i < size; i++) {
            double angle = phase - Math.TAU * frequency * (i - centre) / size;
            matrix.set(i, column, (float) (scale * Math.cos(angle)), (float) (scale * Math.sin(angle)));
        }
    }

    private static void multiply(float[] a, float[] b, float[] product) {
        for (int i = 0; i < product.length; i += 2) {
            product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
            product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
        }
    }
}
