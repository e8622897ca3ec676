package org.unghost.pipeline.sort;

import java.lang.foreign.Arena;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.unghost.Noise;
import org.unghost.Readout;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.RawScan;
import org.unghost.io.raw.Samples;
import org.unghost.pipeline.source.SampleGrid;

/** The latest noise readouts for each set of coils. An adjustment scan also measures the body coil's. */
public final class NoiseLines {
    /** Enough for the covariance to within a percent. */
    private static final int SAMPLES_WANTED = 1 << 14;

    private static final int MOST_READOUTS = 512;

    private final Deque<Samples> readouts = new ArrayDeque<>();
    private long sampleBytes;

    /** The noise readouts of a whole file. */
    public static NoiseLines of(RawScan scan) {
        NoiseLines noise = new NoiseLines();
        for (int index = 0; index < scan.count(); index++) {
            Acquisition readout = scan.acquisition(index);
            if (readout.role() == Acquisition.Role.NOISE) {
                noise.add(readout);
            }
        }
        return noise;
    }

    void add(Acquisition readout) {
        readouts.addFirst(readout.samples());
        sampleBytes += readout.samples().bytes();
        if (readouts.size() > MOST_READOUTS) {
            sampleBytes -= readouts.removeLast().bytes();
        }
    }

    long sampleBytes() {
        return sampleBytes;
    }

    boolean isEmpty() {
        return readouts.isEmpty();
    }

    /** Empty unless there are enough samples of this many coils. */
    public Optional<Noise> measure(int coils) {
        List<Samples> fitting = readouts.stream()
                .filter(readout -> readout.coils() == coils && readout.count() > 0)
                .toList();
        if (fitting.isEmpty()) {
            return Optional.empty();
        }
        int samples = fitting.getFirst().count();
        List<Samples> used = fitting.stream()
                .filter(readout -> readout.count() == samples)
                .limit(Math.ceilDiv(SAMPLES_WANTED, samples))
                .toList();
        if (used.size() * samples < coils) {
            return Optional.empty();
        }
        try (Arena arena = Arena.ofConfined()) {
            SampleGrid grid = SampleGrid.allocate(arena, samples, used.size(), coils);
            for (int line = 0; line < used.size(); line++) {
                grid.put(line, used.get(line).read());
            }
            return Optional.of(Noise.measure(grid.view(Readout.cartesian(samples))));
        }
    }
}
