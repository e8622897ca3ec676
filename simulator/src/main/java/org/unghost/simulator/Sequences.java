package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.unghost.simulator.Encoding.Line;

/** The pulse sequences, run on a subject, at the time of one frame. */
final class Sequences {
    private static final int NAVIGATORS = 3;

    private final Subject subject;
    private final Scenario scenario;
    private final int frame;

    Sequences(Subject subject, int frame) {
        this.subject = subject;
        this.scenario = subject.scenario;
        this.frame = frame;
    }

    SimulatedKSpace scan(SegmentAllocator allocator) {
        SimulatedKSpace output = blank(allocator, scenario.samples(), scenario.rows());
        for (int shot = 0; shot < scenario.shots(); shot++) {
            for (boolean reversed : List.of(false, true)) {
                List<Line> lines = imagingLines(scenario.acquiredLines(shot, reversed));
                acquire(scenario.readoutFrequencies(reversed), lines, shot, reversed, output);
            }
        }
        addNoise(output, scenario.acquiredLines(), Dice.SCAN_NOISE.roll(scenario, subject.index, frame));
        return output;
    }

    SimulatedKSpace complete(SegmentAllocator allocator, int shot, boolean reversed) {
        SimulatedKSpace output = blank(allocator, scenario.columns(), scenario.rows());
        acquire(Encoding.centred(scenario.columns()), imagingLines(upTo(scenario.rows())), shot, reversed, output);
        return output;
    }

    SimulatedKSpace navigators(SegmentAllocator allocator) {
        SimulatedKSpace output = blank(allocator, scenario.samples(), NAVIGATORS);
        double perEcho = driftPerLine() * scenario.acceleration() * scenario.shots();
        for (int echo = 0; echo < NAVIGATORS; echo++) {
            boolean reversed = echo % 2 == 1;
            List<Line> line = List.of(new Line(echo, 0, perEcho * (echo + 1)));
            acquire(scenario.readoutFrequencies(reversed), line, 0, reversed, output);
        }
        addNoise(output, upTo(NAVIGATORS), Dice.NAVIGATOR_NOISE.roll(scenario, subject.index, frame));
        return output;
    }

    List<SimulatedKSpace> calibration(SegmentAllocator allocator) {
        RandomGenerator random = Dice.CALIBRATION_NOISE.roll(scenario, subject.index);
        return switch (scenario.calibration()) {
            case NONE -> List.of();
            case CARTESIAN ->
                List.of(centralLines(allocator, Encoding.centred(scenario.columns()), uniform(0), random));
            case DUAL_POLARITY ->
                List.of(
                        centralLines(
                                allocator,
                                scenario.readoutFrequencies(false),
                                subject.phases.ofCalibration(false),
                                random),
                        centralLines(
                                allocator,
                                scenario.readoutFrequencies(true),
                                subject.phases.ofCalibration(true),
                                random));
        };
    }

    /** Each pixel's brightness relative to rest. */
    double[] activity() {
        double[] gain = uniform(1);
        if (scenario.isActive(frame)) {
            Arrays.setAll(gain, pixel -> subject.isActivated(pixel) ? 1 + scenario.parameters.activation : 1);
        }
        return gain;
    }

    private SimulatedKSpace centralLines(
            SegmentAllocator allocator, double[] readout, double[] phase, RandomGenerator random) {
        int count = scenario.calibrationLines();
        SimulatedKSpace output = blank(allocator, readout.length, count);
        List<Line> lines = IntStream.range(0, count)
                .mapToObj(line -> new Line(line, line - count / 2, 0))
                .toList();
        new Encoding(subject, readout, lines).encode(uniform(1), phase, output);
        addNoise(output, upTo(count), random);
        return output;
    }

    private void acquire(double[] readout, List<Line> lines, int shot, boolean reversed, SimulatedKSpace output) {
        new Encoding(subject, readout, lines).encode(activity(), subject.phases.ofScan(frame, shot, reversed), output);
    }

    private List<Line> imagingLines(int[] lines) {
        int centre = scenario.rows() / 2;
        return Arrays.stream(lines)
                .mapToObj(line -> new Line(line, line - centre, driftPerLine() * (line - centre)))
                .toList();
    }

    /** Off-resonance adds phase with time, and time runs along the lines. */
    private double driftPerLine() {
        return -Math.TAU * scenario.parameters.frequencyDrift * frame / scenario.rows();
    }

    /** Oversampling widens the band, and so raises the noise in a sample. */
    private void addNoise(SimulatedKSpace output, int[] lines, RandomGenerator random) {
        double deviation = scenario.noise() * Math.sqrt(0.5 * output.samples() / scenario.columns());
        MemorySegment data = output.data();
        long lineFloats = 2L * output.samples();
        for (long coil = 0; coil < output.coils(); coil++) {
            for (int line : lines) {
                long start = (coil * output.lines() + line) * lineFloats;
                for (long i = start; i < start + lineFloats; i++) {
                    data.setAtIndex(
                            JAVA_FLOAT,
                            i,
                            data.getAtIndex(JAVA_FLOAT, i) + (float) (deviation * random.nextGaussian()));
                }
            }
        }
    }

    private SimulatedKSpace blank(SegmentAllocator allocator, int samples, int lines) {
        MemorySegment data = allocator.allocate(2L * Float.BYTES * samples * lines * scenario.coils(), 2 * Float.BYTES);
        return new SimulatedKSpace(data.fill((byte) 0), samples, lines, scenario.coils());
    }

    private double[] uniform(double value) {
        double[] map = new double[scenario.columns() * scenario.rows()];
        Arrays.fill(map, value);
        return map;
    }

    private static int[] upTo(int count) {
        return IntStream.range(0, count).toArray();
    }
}
