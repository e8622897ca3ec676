package org.unghost.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A receive loop that faces the head's axis. Its field is that of a dipole softened by the loop's radius, which is
 * exact on the loop's axis and smooth everywhere.
 *
 * @param azimuth around the head
 * @param height along the main field
 * @param radius of the loop
 * @param delay the phase of its receive chain
 */
record Coil(double azimuth, double height, double radius, double delay) {
    private static final double DISTANCE = 1.15;
    private static final int LOOPS_IN_A_RING = 12;

    /** Radians for each unit of distance, since the wavelength in tissue is not much longer than a head. */
    private static final double WAVE_NUMBER = 1.1;

    /** Staggered rings of loops, which get smaller as they get more. */
    static List<Coil> array(RandomGenerator random, int count) {
        int rings = Math.ceilDiv(count, LOOPS_IN_A_RING);
        double radius = Math.max(0.36, 1.5 / Math.sqrt(count));
        List<Coil> coils = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double azimuth = 0.9 + Math.TAU * (i + random.nextDouble(-0.15, 0.15)) / count;
            double height = 1.1 * ((i % rings + 0.5) / rings - 0.5) + random.nextDouble(-0.05, 0.05);
            coils.add(new Coil(azimuth, height, radius, random.nextDouble(Math.TAU)));
        }
        return List.copyOf(coils);
    }

    /** Adds {@code weight (Bx - i By)} at each point of a row to interleaved complex numbers. */
    void addRow(Row row, double[] weights, float[] sums, int offset) {
        double normalX = -Math.cos(azimuth);
        double normalY = -Math.sin(azimuth);
        double dy = row.y() + DISTANCE * normalY;
        double dz = row.z() - height;
        for (int i = 0; i < row.x().length; i++) {
            if (weights[2 * i] == 0 && weights[2 * i + 1] == 0) {
                continue;
            }
            double dx = row.x()[i] + DISTANCE * normalX;
            double squared = dx * dx + dy * dy + dz * dz;
            double softened = squared + radius * radius;
            double distance = Math.sqrt(softened);
            double falloff = 1 / (softened * softened * distance);
            double axial = (2 * radius * radius - squared) * falloff;
            double radial = 3 * (normalX * dx + normalY * dy) * falloff;
            double fieldRe = axial * normalX + radial * dx;
            double fieldIm = -(axial * normalY + radial * dy);

            double cos = Math.cos(delay - WAVE_NUMBER * distance);
            double sin = Math.sin(delay - WAVE_NUMBER * distance);
            double re = fieldRe * cos - fieldIm * sin;
            double im = fieldRe * sin + fieldIm * cos;
            sums[offset + 2 * i] += (float) (re * weights[2 * i] - im * weights[2 * i + 1]);
            sums[offset + 2 * i + 1] += (float) (re * weights[2 * i + 1] + im * weights[2 * i]);
        }
    }

    /** Points that differ in x alone. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Row(double[] x, double y, double z) {}
}
