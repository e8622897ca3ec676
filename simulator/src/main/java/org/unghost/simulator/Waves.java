package org.unghost.simulator;

import java.util.random.RandomGenerator;

/** A smooth random field of unit variance: a sum of plane waves from one band of frequencies. */
final class Waves {
    private final Wave[] waves;

    private record Wave(double alongX, double alongY, double phase) {}

    /** Frequencies are in cycles per field of view, which spans -1 to 1. */
    Waves(RandomGenerator random, int count, double lowest, double highest) {
        waves = new Wave[count];
        for (int i = 0; i < count; i++) {
            double frequency = Math.PI * random.nextDouble(lowest, highest);
            double direction = Math.PI * (i + random.nextDouble()) / count;
            waves[i] = new Wave(
                    frequency * Math.cos(direction), frequency * Math.sin(direction), random.nextDouble(Math.TAU));
        }
    }

    double at(double x, double y) {
        double sum = 0;
        for (Wave wave : waves) {
            sum += Math.cos(wave.alongX * x + wave.alongY * y + wave.phase);
        }
        return sum * Math.sqrt(2.0 / waves.length);
    }
}
