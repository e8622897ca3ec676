package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;

/** The receive chain: room for samples, and what it adds to them. */
record Receiver(Scenario scenario) {
    SimulatedKSpace blank(SegmentAllocator allocator, int samples, int lines) {
        MemorySegment data = allocator.allocate(2L * Float.BYTES * samples * lines * scenario.coils(), 2 * Float.BYTES);
        return new SimulatedKSpace(data.fill((byte) 0), samples, lines, scenario.coils());
    }

    /** Oversampling widens the band, and so raises the noise in a sample. */
    void addNoise(SimulatedKSpace output, int[] lines, RandomGenerator random) {
        double deviation = scenario.noise() * Math.sqrt(0.5 * output.samples() / scenario.columns());
        long lineFloats = 2L * output.samples();
        for (long coil = 0; coil < output.coils(); coil++) {
            for (int line : lines) {
                long start = (coil * output.lines() + line) * lineFloats;
                for (long i = start; i < start + lineFloats; i++) {
                    add(output.data(), i, deviation * random.nextGaussian());
                }
            }
        }
    }

    /** Spikes lie on different lines, and outside the middle quarter of the readout, where the echo would hide them. */
    List<SimulatedSpike> drawSpikes(RandomGenerator random) {
        int[] lines = scenario.acquiredLines();
        int[] hit = random.ints(0, lines.length)
                .distinct()
                .limit(scenario.parameters.spikes)
                .toArray();
        int samples = scenario.samples();
        List<SimulatedSpike> spikes = new ArrayList<>();
        for (int j : hit) {
            int fromEnd = random.nextInt(Math.ceilDiv(3 * samples, 8));
            int sample = random.nextBoolean() ? fromEnd : samples - 1 - fromEnd;
            int coil = random.nextInt(scenario.coils());
            boolean inOne = scenario.parameters.spikingCoils == SpikingCoils.ONE;
            spikes.add(new SimulatedSpike(lines[j], sample, inOne ? OptionalInt.of(coil) : OptionalInt.empty()));
        }
        return List.copyOf(spikes);
    }

    void addSpikes(SimulatedKSpace output, List<SimulatedSpike> spikes, RandomGenerator random) {
        if (spikes.isEmpty()) {
            return;
        }
        double height = scenario.parameters.spikeHeight * largestSample(output.data());
        for (SimulatedSpike spike : spikes) {
            for (int coil = 0; coil < output.coils(); coil++) {
                if (spike.coil().orElse(coil) == coil) {
                    long at = 2 * (((long) coil * output.lines() + spike.line()) * output.samples() + spike.sample());
                    double angle = random.nextDouble(Math.TAU);
                    add(output.data(), at, height * Math.cos(angle));
                    add(output.data(), at + 1, height * Math.sin(angle));
                }
            }
        }
    }

    static void add(MemorySegment floats, long index, double value) {
        floats.setAtIndex(JAVA_FLOAT, index, floats.getAtIndex(JAVA_FLOAT, index) + (float) value);
    }

    private static double largestSample(MemorySegment data) {
        double largest = 0;
        for (long i = 0; i < data.byteSize() / Float.BYTES; i += 2) {
            largest = Math.max(largest, Math.hypot(data.getAtIndex(JAVA_FLOAT, i), data.getAtIndex(JAVA_FLOAT, i + 1)));
        }
        return largest;
    }
}
