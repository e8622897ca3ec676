package org.unghost.simulator;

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

    /** Radians for each unit of distance, since the wavelength in tissue is not much longer than a head. */
    private static final double WAVE_NUMBER = 1.1;

    /** Adds {@code weight (Bx - i By)} at each point to interleaved complex numbers. */
    void add(Points points, double[] weights, float[] sums, int offset) {
        double normalX = -Math.cos(azimuth);
        double normalY = -Math.sin(azimuth);
        double dz = points.z() - height;
        for (int i = 0; i < points.x().length; i++) {
            if (weights[2 * i] == 0 && weights[2 * i + 1] == 0) {
                continue;
            }
            double dx = points.x()[i] + DISTANCE * normalX;
            double dy = points.y()[i] + DISTANCE * normalY;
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

    /** Points of one slice. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Points(double[] x, double[] y, double z) {}
}
