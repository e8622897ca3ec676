package org.unghost.jmh;

import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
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
import org.unghost.simulator.Scenario;
import org.unghost.solver.directional.DirectionalEngine;
import org.unghost.solver.directional.KeptBounds;
import org.unghost.solver.directional.PolaritySystems;
import org.unghost.solver.estimate.PhaseCosts;
import org.unghost.solver.fast.GramPenalty;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.lowrank.LowRankEngine;
import org.unghost.solver.lowrank.Penalty;
import org.unghost.solver.operator.RankRule;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.CondensedImages;
import org.unghost.solver.unfold.SharedImage;

/** Each stage of the default method on one thread, for one frame. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class StageBenchmarks {
    @Param
    public Workload scan;

    private StartedSlice slice;
    private DoubleSupplier phaseCost;
    private PolaritySystems systems;
    private LowRankEngine engine;

    @Setup
    public void prepare() {
        Scenario scenario = scan.scenario().build();
        slice = new StartedSlice(scenario, OptionalInt.empty(), 1, Kernels.best());
        phaseCost = PhaseCosts.costAndGradient(slice.frame.projection(), slice.phases.phases(), slice.workspace);
        systems = new PolaritySystems(slice.start, slice.phases.linear(), slice.workspace);
        List<GramPenalty> penalties = Stream.generate(
                        () -> GramPenalty.of(new Penalty.Tail(RankRule.fixed(StartedSlice.RANK))))
                .limit(scenario.bands())
                .toList();
        engine = new DirectionalEngine(systems, new KeptBounds(penalties), Neighbourhood.disc(3), 0.1, slice.workspace);
        engine.majorise(systems.images());
    }

    @TearDown
    public void close() {
        slice.close();
    }

    /** Once in a series: every pixel's directions, and their inner products. */
    @Benchmark
    public void directions() {
        slice.frame.projection().model().place(slice.bands, 0, slice.workspace);
    }

    @Benchmark
    public void projection() {
        slice.frame.projection().renew(slice.workspace);
    }

    /** One cost and gradient. */
    @Benchmark
    public double phaseFit() {
        return phaseCost.getAsDouble();
    }

    @Benchmark
    public SharedImage start() {
        try (Workspace scope = slice.workspace.nested()) {
            return SharedImage.solve(slice.frame.projection(), slice.phases.phases(), scope);
        }
    }

    @Benchmark
    public PolaritySystems stepSystems() {
        try (Workspace scope = slice.workspace.nested()) {
            return new PolaritySystems(slice.start, slice.phases.linear(), scope);
        }
    }

    @Benchmark
    public double stepSubspace() {
        return engine.majorise(systems.images());
    }

    @Benchmark
    public double stepSolve() {
        return engine.minimise(systems.images());
    }

    @Benchmark
    public int images() {
        try (Workspace scope = slice.workspace.nested()) {
            return CondensedImages.of(slice.start, slice.phases.linear(), 1, scope)
                    .rows();
        }
    }
}
