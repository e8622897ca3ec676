package org.unghost.solver.prepare;

/**
 * A run of spoilt samples in one row of an acquisition.
 *
 * @param peak its largest sample, from {@code first} to {@code last}
 * @param coil the one coil that it reaches, or {@link SampleEnergies#ALL_COILS}
 * @param height the peak's energy in those coils
 * @param background that of the samples around it
 */
record Spike(int row, int first, int peak, int last, int coil, double height, double background) {
    boolean reaches(int other) {
        return coil == SampleEnergies.ALL_COILS || coil == other;
    }
}
