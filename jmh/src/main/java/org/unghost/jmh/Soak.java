package org.unghost.jmh;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.unghost.Calibration;
import org.unghost.CalibrationScan;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.Output;
import org.unghost.Settings;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.SimulatedSlice;

/**
 * Shows that a long-lived service stays the same size: 32 callers correct slices of mixed sizes, each result is compared
 * with a lone caller's, and resident memory is read ten times. Exit status 1 where a result differs or memory grows.
 */
public final class Soak {
    private static final int CALLERS = 32;
    private static final int KINDS = 24;
    private static final int READINGS = 10;

    /** The JIT and the pools take their memory early; from this reading on, it has to be flat. */
    private static final int SETTLED = 3;

    private static final long MOST_GROWTH_MB = 32;

    private record Work(EpiSlice slice, CalibrationScan scan) {
        /** Every other kind that can calibrates itself. */
        float[] correct(Corrector corrector) {
            float[] image = new float[corrector.imageFloats(slice)];
            if (slice.sampling().acceleration() == 1 && slice.columns() % 2 == 0) {
                corrector.correct(slice, Output.to(image));
                return image;
            }
            try (Calibration calibration = corrector.calibrate(scan)) {
                corrector.correct(slice, calibration, Output.to(image));
                return image;
            }
        }
    }

    private Soak() {}

    /** Takes the number of corrections, 10,000 by default. */
    public static void main(String[] args) throws IOException, InterruptedException, ExecutionException {
        int corrections = args.length > 0 ? Integer.parseInt(args[0]) : 10_000;
        SplittableRandom random = new SplittableRandom(1);
        List<Work> kinds =
                IntStream.range(0, KINDS).mapToObj(_ -> randomWork(random)).toList();
        long[] resident = new long[READINGS];
        int different = 0;
        try (Corrector corrector = Corrector.open(Settings.defaults());
                ExecutorService callers =
                        Executors.newFixedThreadPool(CALLERS, Thread.ofVirtual().factory())) {
            List<float[]> expected =
                    kinds.stream().map(work -> work.correct(corrector)).toList();
            for (int reading = 0; reading < READINGS; reading++) {
                List<Callable<Boolean>> calls = new ArrayList<>();
                for (int i = 0; i < corrections / READINGS; i++) {
                    int kind = random.nextInt(KINDS);
                    calls.add(() -> Arrays.equals(kinds.get(kind).correct(corrector), expected.get(kind)));
                }
                for (Future<Boolean> same : callers.invokeAll(calls)) {
                    different += same.get() ? 0 : 1;
                }
                resident[reading] = residentMegabytes();
                System.out.printf(
                        "%6d corrections, %4d MB resident%n", (reading + 1) * calls.size(), resident[reading]);
            }
        }
        // A compilation under way lifts one reading; a leak lifts them all.
        long growth =
                Arrays.stream(resident, READINGS - SETTLED, READINGS).min().orElseThrow()
                        - Arrays.stream(resident, 0, SETTLED + 1).max().orElseThrow();
        System.out.printf(
                "%d results differ from a lone caller's; memory grew by %d MB (at most %d)%n",
                different, growth, MOST_GROWTH_MB);
        System.exit(different == 0 && growth <= MOST_GROWTH_MB ? 0 : 1);
    }

    private static Work randomWork(SplittableRandom random) {
        SimulatedSlice simulated = Scenario.builder()
                .matrix(random.nextInt(32, 65), random.nextInt(32, 65))
                .coils(random.nextInt(1, 9))
                .acceleration(random.nextInt(1, 3))
                .shots(random.nextInt(6) == 0 ? 2 : 1)
                .partialFourier(random.nextInt(6) == 0 ? 0.75 : 1)
                .seed(random.nextLong())
                .build()
                .slice(0);
        return new Work(Scans.slice(simulated, Arena.ofAuto()), Scans.calibration(simulated, Arena.ofAuto()));
    }

    private static long residentMegabytes() throws IOException {
        for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
            if (line.startsWith("VmRSS:")) {
                return Long.parseLong(line.replaceAll("\\D", "")) / 1024;
            }
        }
        throw new IOException("the system does not report resident memory");
    }
}
