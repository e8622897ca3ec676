package org.unghost.simulator;

import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.unghost.simulator.FourierEncoder.Line;
import org.unghost.simulator.Subject.View;

/** The pulse sequences, run on one slice at the time of one frame. */
final class Sequences {
    static final int NAVIGATORS = 3;

    private final Subject subject;
    private final Scenario scenario;
    private final Receiver receiver;
    private final int frame;
    private final Pose pose;

    /** The object as a sound frame sees it. */
    final float[][] coilImages;

    /** What this frame sees, which in a dummy scan is something else. */
    private final float[][] excited;

    /** The phase of each pixel in one polarity of one shot. */
    private interface GroupPhase {
        double[] of(int shot, boolean reversed);
    }

    Sequences(Subject subject, int frame) {
        this.subject = subject;
        this.scenario = subject.scenario;
        this.receiver = new Receiver(scenario);
        this.frame = frame;
        pose = Pose.of(scenario, frame);
        coilImages = subject.coilImages(new View(Tissues.T2_WEIGHTED, pose, true));
        excited = is(BadFrame.DUMMY) ? subject.coilImages(new View(Tissues.UNSATURATED, pose, true)) : coilImages;
    }

    /** Writes the echo trains, with the blips of a band and without noise. */
    void scan(int band, SimulatedKSpace output) {
        IntFunction<Line> echo = is(BadFrame.NO_PHASE_ENCODING)
                ? line -> new Line(line, 0, offResonancePerLine() * fromCentre(line))
                : line -> encoded(line, driftPerLine() + blipPerLine(band));
        trains(new FourierEncoder(scenario, excited, activity()), echo, this::phase, output);
    }

    /** Writes the navigators without noise. */
    void navigators(SimulatedKSpace output) {
        var encoder = new FourierEncoder(scenario, excited, activity());
        double perEcho = offResonancePerLine() * scenario.acceleration() * scenario.shots();
        for (int echo = 0; echo < NAVIGATORS; echo++) {
            boolean reversed = echo % 2 == 1;
            List<Line> line = List.of(new Line(echo, 0, perEcho * (echo + 1)));
            encoder.encode(scenario.readoutFrequencies(reversed), line, phase(0, reversed), output);
        }
    }

    SimulatedKSpace complete(SegmentAllocator allocator, int shot, boolean reversed) {
        SimulatedKSpace output = receiver.blank(allocator, scenario.columns(), scenario.rows());
        List<Line> lines = IntStream.range(0, scenario.rows())
                .mapToObj(line -> encoded(line, driftPerLine()))
                .toList();
        new FourierEncoder(scenario, coilImages, activity())
                .encode(FourierEncoder.centred(scenario.columns()), lines, phase(shot, reversed), output);
        return output;
    }

    /** The slice alone before the run, with the scan's sampling and the blips of a band. */
    SimulatedKSpace singleBandReference(SegmentAllocator allocator, int band) {
        SimulatedKSpace output = receiver.blank(allocator, scenario.samples(), scenario.rows());
        trains(
                beforeTheRun(Tissues.T2_WEIGHTED, true),
                line -> encoded(line, blipPerLine(band)),
                (_, reversed) -> subject.phases.ofReference(reversed),
                output);
        receiver.addNoise(output, scenario.acquiredLines(), Dice.REFERENCE_NOISE.roll(scenario, subject.index));
        return output;
    }

    List<SimulatedKSpace> calibration(SegmentAllocator allocator) {
        if (scenario.calibration() == CalibrationKind.NONE) {
            return List.of();
        }
        boolean echoPlanar = scenario.calibration() == CalibrationKind.DUAL_POLARITY;
        FourierEncoder encoder = beforeTheRun(scenario.parameters.calibrationContrast.tissues(), echoPlanar);
        RandomGenerator random = Dice.CALIBRATION_NOISE.roll(scenario, subject.index);
        int[] positions = IntStream.range(0, scenario.calibrationLines()).toArray();
        List<Line> lines = Arrays.stream(positions)
                .mapToObj(line -> new Line(line, line - positions.length / 2, 0))
                .toList();
        List<SimulatedKSpace> blocks = new ArrayList<>();
        for (boolean reversed : echoPlanar ? List.of(false, true) : List.of(false)) {
            double[] readout =
                    echoPlanar ? scenario.readoutFrequencies(reversed) : FourierEncoder.centred(scenario.columns());
            SimulatedKSpace block = receiver.blank(allocator, readout.length, positions.length);
            encoder.encode(readout, lines, echoPlanar ? subject.phases.ofCalibration(reversed) : uniform(0), block);
            receiver.addNoise(block, positions, random);
            blocks.add(block);
        }
        return List.copyOf(blocks);
    }

    /** Each pixel's brightness relative to rest. */
    double[] activity() {
        double[] gain = uniform(1);
        if (scenario.isActive(frame)) {
            Arrays.setAll(gain, pixel -> subject.isActivated(pixel, pose) ? 1 + scenario.parameters.activation : 1);
        }
        return gain;
    }

    private FourierEncoder beforeTheRun(Tissues tissues, boolean echoPlanar) {
        return new FourierEncoder(scenario, subject.coilImages(new View(tissues, Pose.REST, echoPlanar)), uniform(1));
    }

    private void trains(FourierEncoder encoder, IntFunction<Line> echo, GroupPhase phase, SimulatedKSpace output) {
        for (int shot = 0; shot < scenario.shots(); shot++) {
            for (boolean reversed : List.of(false, true)) {
                List<Line> lines = Arrays.stream(scenario.acquiredLines(shot, reversed))
                        .mapToObj(echo)
                        .toList();
                encoder.encode(scenario.readoutFrequencies(reversed), lines, phase.of(shot, reversed), output);
            }
        }
    }

    private double[] phase(int shot, boolean reversed) {
        return subject.phases.ofScan(frame, shot, reversed);
    }

    private Line encoded(int line, double phasePerLine) {
        return new Line(line, fromCentre(line), phasePerLine * fromCentre(line));
    }

    private int fromCentre(int line) {
        return line - scenario.rows() / 2;
    }

    /** Off-resonance adds phase with time, and time runs along the lines. */
    private double driftPerLine() {
        return -Math.TAU * scenario.parameters.frequencyDrift * frame / scenario.rows();
    }

    /** For echoes without phase encoding. The others get the constant offset from their displaced image. */
    private double offResonancePerLine() {
        return driftPerLine() - Math.TAU * scenario.parameters.frequencyOffset / scenario.rows();
    }

    private double blipPerLine(int band) {
        return -Math.TAU * band / (scenario.caipi() * scenario.acceleration());
    }

    private boolean is(BadFrame kind) {
        return scenario.badFrame(frame).orElse(null) == kind;
    }

    private double[] uniform(double value) {
        double[] map = new double[scenario.columns() * scenario.rows()];
        Arrays.fill(map, value);
        return map;
    }
}
