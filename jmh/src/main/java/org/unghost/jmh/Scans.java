package org.unghost.jmh;

import java.lang.foreign.SegmentAllocator;
import java.util.List;
import org.unghost.CalibrationScan;
import org.unghost.EpiSlice;
import org.unghost.KSpace;
import org.unghost.Polarity;
import org.unghost.Sampling;
import org.unghost.simulator.PhaseError;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.simulator.SimulatedKSpace;
import org.unghost.simulator.SimulatedSlice;

/** The simulated scans that the benchmarks work on. */
final class Scans {
    private Scans() {}

    /** The paper's size: 32 channels, R=2 and 24 calibration lines of both polarities, with a drifting phase. */
    static ScenarioBuilder typical(int size) {
        return Scenario.builder()
                .matrix(size, size)
                .coils(32)
                .acceleration(2)
                .calibrationLines(24)
                .polarityPhase(PhaseError.DOUBLE_OBLIQUE)
                .phaseDrift(new PhaseError(0.004, 0.003, 0.002));
    }

    static EpiSlice slice(SimulatedSlice simulated, SegmentAllocator allocator) {
        return slice(simulated.scenario(), simulated.kSpace(allocator));
    }

    static EpiSlice slice(Scenario scenario, SimulatedKSpace lines) {
        Sampling.Builder sampling = Sampling.builder(scenario.rows());
        sampling.interleave(scenario.acquiredLines(), scenario.shots(), Polarity.FORWARD);
        return EpiSlice.of(kSpace(lines), sampling.build());
    }

    static CalibrationScan.DualPolarity calibration(SimulatedSlice simulated, SegmentAllocator allocator) {
        List<SimulatedKSpace> polarities = simulated.calibration(allocator);
        return new CalibrationScan.DualPolarity(kSpace(polarities.get(0)), kSpace(polarities.get(1)));
    }

    private static KSpace kSpace(SimulatedKSpace simulated) {
        return KSpace.of(simulated.data(), simulated.samples(), simulated.lines(), simulated.coils());
    }
}
