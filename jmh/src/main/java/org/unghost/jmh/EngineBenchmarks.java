package org.unghost.jmh;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.unghost.Calibration;
import org.unghost.Corrector;
import org.unghost.Engine;
import org.unghost.EpiSlice;
import org.unghost.Output;
import org.unghost.Result;
import org.unghost.Settings;
import org.unghost.simulator.SimulatedSlice;

/**
 * Both engines on one slice and one thread, from the same start to the same cost: the one that the reference engine
 * reaches in {@link #REFERENCE_STEPS} steps. Each time includes the whole pipeline but the calibration.
 */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class EngineBenchmarks {
    private static final int REFERENCE_STEPS = 4;

    private EpiSlice slice;
    private Output output;
    private Corrector corrector;
    private Calibration calibration;

    /** The fewest steps in which the fast engine does at least as well. */
    @State(Scope.Benchmark)
    public static class Goal {
        private int fastSteps;

        @Setup
        public void find(EngineBenchmarks engines) {
            // A step reports the cost at which it starts, so one more shows where the last one ended.
            double goal =
                    engines.run(Engine.REFERENCE, REFERENCE_STEPS + 1).costs().getLast();
            List<Double> costs = engines.run(Engine.FAST, 2 * REFERENCE_STEPS).costs();
            while (costs.get(fastSteps) > goal) {
                fastSteps++;
            }
            System.out.printf(
                    "%nFrom %.6f: reference %.6f in %d steps, fast %.6f in %d%n",
                    costs.getFirst(), goal, REFERENCE_STEPS, costs.get(fastSteps), fastSteps);
        }
    }

    @Setup
    public void open() {
        SimulatedSlice simulated = Scans.typical(128).build().slice(0);
        slice = Scans.slice(simulated, Arena.ofAuto());
        corrector = Corrector.open(Settings.builder().threads(1).build());
        output = Output.to(new float[corrector.imageFloats(slice)]);
        calibration = corrector.calibrate(Scans.calibration(simulated, Arena.ofAuto()));
    }

    @TearDown
    public void close() {
        corrector.close();
    }

    private Result run(Engine engine, int steps) {
        Settings settings =
                Settings.builder().engine(engine).iterations(steps).tolerance(0).build();
        return corrector.withSettings(settings).correct(slice, calibration, output);
    }

    @Benchmark
    @BenchmarkMode(Mode.AverageTime)
    @Warmup(iterations = 3, time = 2)
    @Measurement(iterations = 3, time = 2)
    public Result fast(Goal goal) {
        return run(Engine.FAST, goal.fastSteps);
    }

    @Benchmark
    @BenchmarkMode(Mode.SingleShotTime)
    @Warmup(iterations = 1)
    @Measurement(iterations = 1)
    public Result reference() {
        return run(Engine.REFERENCE, REFERENCE_STEPS);
    }
}
