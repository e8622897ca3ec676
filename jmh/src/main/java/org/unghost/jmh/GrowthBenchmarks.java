package org.unghost.jmh;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.unghost.Band;
import org.unghost.Calibration;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.MultibandSeries;
import org.unghost.Output;
import org.unghost.Result;
import org.unghost.Settings;
import org.unghost.simulator.MultibandGroup;
import org.unghost.simulator.Scenario;

/** A later frame of a 96 x 96 series on one thread, through the public API, as coils, bands and shots grow. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
public class GrowthBenchmarks {
    private static final int FRAMES = 3;

    /** Coils, bands and shots. */
    @Param({"16 1 1", "32 1 1", "64 1 1", "32 2 1", "32 4 1", "32 8 1", "32 1 2", "32 1 4", "32 1 8"})
    public String scan;

    private Corrector corrector;
    private MultibandSeries series;
    private List<EpiSlice> frames;
    private List<Output> outputs;
    private int count;

    @Setup
    public void open() {
        int[] sizes = Stream.of(scan.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
        Scenario scenario = Scans.typical(96)
                .acceleration(1)
                .coils(sizes[0])
                .multiband(sizes[1])
                .caipi(3)
                .shots(sizes[2])
                .shotPhase(sizes[2] > 1 ? 1.5 : 0)
                .frames(FRAMES)
                .build();
        Arena arena = Arena.ofAuto();
        MultibandGroup group = scenario.multibandGroup(0);
        frames = IntStream.range(0, FRAMES)
                .mapToObj(frame -> Scans.slice(scenario, group.frame(frame).kSpace(arena)))
                .toList();
        corrector = Corrector.open(Settings.builder().threads(1).build());
        List<Calibration> calibrations = group.bands().stream()
                .map(band -> corrector.calibrate(Scans.calibration(band, arena)))
                .toList();
        series = corrector.multibandSeries(
                Band.blipped(calibrations, scenario.caipi(), frames.getFirst().sampling()));
        outputs = calibrations.stream()
                .map(_ -> Output.to(new float[corrector.imageFloats(frames.getFirst())]))
                .toList();
        frame();
    }

    @TearDown
    public void close() {
        corrector.close();
    }

    /** The frames run there and back, so that the drift never jumps. */
    @Benchmark
    public List<Result> frame() {
        count = (count + 1) % (2 * FRAMES - 2);
        return series.correct(frames.get(Math.abs(count - (FRAMES - 1))), outputs);
    }
}
