package org.unghost.jmh;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.unghost.Calibration;
import org.unghost.CalibrationScan;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.Output;
import org.unghost.Result;
import org.unghost.Series;
import org.unghost.Settings;
import org.unghost.simulator.SimulatedSlice;

/** Whole corrections through the public API, with the one step that the default takes on this scan. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 7, time = 2)
@Measurement(iterations = 5, time = 2)
public class SliceBenchmarks {
    private static final int FRAMES = 6;
    private static final int SLICES = 16;

    /** The larger has ten times the pixels. */
    @Param({"128", "404"})
    public int size;

    @Param({"1", "2"})
    public int threads;

    private List<EpiSlice> frames;
    private CalibrationScan scan;
    private List<Output> outputs;
    private Corrector corrector;
    private Calibration calibration;
    private Series series;
    private int count;

    @Setup
    public void open() {
        Arena arena = Arena.ofAuto();
        SimulatedSlice simulated = Scans.typical(size).frames(FRAMES).build().slice(0);
        frames = IntStream.range(0, FRAMES)
                .mapToObj(frame -> Scans.slice(simulated.frame(frame), arena))
                .toList();
        scan = Scans.calibration(simulated, arena);
        corrector =
                Corrector.open(Settings.builder().threads(threads).iterations(1).build());
        outputs = Stream.generate(() -> Output.to(arena.allocate(JAVA_FLOAT, corrector.imageFloats(frames.getFirst()))))
                .limit(SLICES)
                .toList();
        calibration = corrector.calibrate(scan);
        series = corrector.series(calibration);
    }

    @TearDown
    public void close() {
        corrector.close();
    }

    /** A slice that nothing is known of, calibration included. */
    @Benchmark
    public Result slice() {
        return calibrateAndCorrect(outputs.getFirst());
    }

    /** Many such slices at once, as a scan has them. The time is for one. */
    @Benchmark
    @OperationsPerInvocation(SLICES)
    public void manySlices() throws InterruptedException, ExecutionException {
        try (ExecutorService callers = Executors.newFixedThreadPool(threads)) {
            List<Callable<Result>> slices = outputs.stream()
                    .<Callable<Result>>map(own -> () -> calibrateAndCorrect(own))
                    .toList();
            for (Future<Result> result : callers.invokeAll(slices)) {
                result.get();
            }
        }
    }

    private Result calibrateAndCorrect(Output output) {
        try (Calibration fresh = corrector.calibrate(scan)) {
            return corrector.correct(frames.getFirst(), fresh, output);
        }
    }

    /** A later frame of a series. The frames run there and back, so that the drift never jumps. */
    @Benchmark
    public Result frame() {
        count = (count + 1) % (2 * FRAMES - 2);
        return series.correct(frames.get(Math.abs(count - (FRAMES - 1))), outputs.getFirst());
    }
}
