package org.unghost.solver.prepare;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.lifecycle.AfterTry;
import org.unghost.Polarity;
import org.unghost.Sampling;
import org.unghost.simulator.BadFrame;
import org.unghost.simulator.Phantom;
import org.unghost.simulator.PhaseError;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.simulator.SimulatedKSpace;
import org.unghost.simulator.SpikingCoils;
import org.unghost.solver.Fixtures;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.runtime.Workspace;

class SpikesTest {
    private static final int SIZE = 64;

    private final Workspace workspace = Fixtures.workspace();

    private record Raw(Stack lines, EchoTrain train) {}

    @AfterTry
    void close() {
        workspace.close();
    }

    private Raw raw(SimulatedKSpace kSpace, Scenario scenario) {
        EchoTrain train = EchoTrain.of(Fixtures.sampling(scenario));
        Stack lines = Stack.allocate(workspace, kSpace.coils(), train.rows(), kSpace.samples());
        RawLines.gather(Fixtures.kSpace(kSpace), train::line, lines);
        return new Raw(lines, train);
    }

    private Raw raw(ScenarioBuilder builder) {
        Scenario scenario = builder.build();
        return raw(scenario.slice(0).kSpace(Fixtures.HEAP), scenario);
    }

    private int repair(Raw raw) {
        return Spikes.repair(raw.lines, raw.train, raw.lines.energyByPixel(workspace), workspace);
    }

    private void assertUntouched(Raw raw, Object what) {
        Stack before = raw.lines.copy(workspace);
        assertThat(repair(raw)).as("%s", what).isZero();
        assertThat(raw.lines.data().mismatch(before.data())).isEqualTo(-1);
    }

    private void assertUntouched(ScenarioBuilder builder) {
        assertUntouched(raw(builder), builder.build());
    }

    private static long index(Raw raw, int coil, int line, int sample) {
        int row = IntStream.range(0, raw.lines.rows())
                .filter(candidate -> raw.train.line(candidate) == line)
                .findFirst()
                .orElseThrow();
        return 2 * (((long) coil * raw.lines.rows() + row) * raw.lines.columns() + sample);
    }

    private static void add(Raw raw, int coil, int line, int sample, double value) {
        long at = index(raw, coil, line, sample);
        raw.lines.data().setAtIndex(JAVA_FLOAT, at, raw.lines.data().getAtIndex(JAVA_FLOAT, at) + (float) value);
    }

    private static double largest(Raw raw) {
        double largest = 0;
        for (float value : raw.lines.data().toArray(JAVA_FLOAT)) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    @Example
    void spikesInOneCoilOrAllAreCountedAndFilledIn() {
        for (SpikingCoils reach : SpikingCoils.values()) {
            for (int coils : new int[] {1, 8}) {
                for (double height : new double[] {0.7, 30}) {
                    ScenarioBuilder builder = Scenario.builder().coils(coils).acceleration(coils > 1 ? 2 : 1);
                    Raw clean = raw(builder);
                    Raw spoilt = raw(builder.spikes(3, height).spikingCoils(reach));
                    assertThat(repair(spoilt))
                            .as("%s of %d, %s", reach, coils, height)
                            .isEqualTo(3);
                    assertThat(Fixtures.distance(spoilt.lines.data(), clean.lines.data()))
                            .isLessThan(0.01);
                }
            }
        }
    }

    @Example
    void aBurstCountsOnceAndIsFoundAtTheEdgesAndInNoise() {
        Raw raw = raw(Scenario.builder().coils(1).noise(0.1));
        Stack clean = raw.lines.copy(workspace);
        double height = largest(raw) / 3;
        for (int i = 0; i < 4; i++) {
            add(raw, 0, 12, 20 + i, height * Math.pow(-0.6, i));
        }
        add(raw, 0, 0, 0, height);
        add(raw, 0, SIZE - 1, 40, height);
        assertThat(repair(raw)).isEqualTo(3);
        assertThat(Fixtures.distance(raw.lines.data(), clean.data())).isLessThan(0.015);
    }

    @Example
    void nearTheCentreThePredictionBeatsAGapAndOtherCoilsStayAsTheyAre() {
        Raw raw = raw(Scenario.builder());
        Stack clean = raw.lines.copy(workspace);
        Raw gap = new Raw(clean.copy(workspace), raw.train);
        gap.lines
                .data()
                .asSlice(Float.BYTES * index(raw, 0, 34, 35), 2 * Float.BYTES)
                .fill((byte) 0);
        add(raw, 0, 34, 35, 5 * largest(raw));
        assertThat(repair(raw)).isEqualTo(1);
        assertThat(Fixtures.distance(raw.lines.data(), clean.data()))
                .isLessThan(Fixtures.distance(gap.lines.data(), clean.data()) / 5);
        assertThat(raw.lines.slice(1, 7).data().mismatch(clean.slice(1, 7).data()))
                .isEqualTo(-1);
    }

    @Example
    void theCentreIsNoSpikeWhereverTheEchoLies() {
        for (int seed = 0; seed < 6; seed++) {
            ScenarioBuilder builder = Scenario.builder()
                    .seed(seed)
                    .coils(seed % 2 == 0 ? 1 : 4)
                    .noise(seed < 3 ? 0 : 0.01)
                    .phantom(List.of(Phantom.values()).get(seed % 3));
            assertUntouched(builder.polarityPhase(new PhaseError(1, 9.5, 0.1)));
            assertUntouched(builder.polarityPhase(PhaseError.NONE).partialFourier(0.625));
            assertUntouched(builder.shots(4).shotPhase(3));
            assertUntouched(builder.shots(2).acceleration(3).lineOffset(1));
        }
    }

    @Example
    void multibandAndBadFramesAreLeftAlone() {
        Scenario multiband = Scenario.builder().multiband(3).caipi(3).build();
        assertUntouched(raw(multiband.multibandGroup(0).kSpace(Fixtures.HEAP), multiband), multiband);
        for (BadFrame kind : BadFrame.values()) {
            assertUntouched(Scenario.builder().coils(1).badFrame(0, kind));
        }
    }

    /** Fully sampled in one coil, without noise. */
    private Raw drawn(DoubleBinaryOperator object, int firstLine) {
        Stack full = Stack.allocate(workspace, 1, SIZE, SIZE);
        for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
            double value =
                    object.applyAsDouble(Columns.position(pixel % SIZE, SIZE), Columns.position(pixel / SIZE, SIZE));
            full.data().setAtIndex(JAVA_FLOAT, 2L * pixel, (float) value);
        }
        Fourier.toKSpace(full, workspace);
        EchoTrain train = EchoTrain.of(Sampling.builder(SIZE)
                .interleave(IntStream.range(firstLine, SIZE).toArray(), 1, Polarity.FORWARD)
                .build());
        Stack lines = Stack.allocate(workspace, 1, train.rows(), SIZE);
        for (int row = 0; row < lines.rows(); row++) {
            full.copyRow(0, train.line(row), lines, 0, row);
        }
        return new Raw(lines, train);
    }

    @Example
    void pointsFlatFieldsAndPeriodicPhantomsAreLeftAlone() {
        assertUntouched(drawn((_, _) -> 0, 0), "nothing");
        assertUntouched(drawn((_, _) -> 1, 0), "a flat field");
        assertUntouched(drawn((x, y) -> Math.hypot(x - 0.1, y) < 0.02 ? 1 : 0, 0), "a point");
        assertUntouched(drawn((x, y) -> 1 + Math.cos(2 * Math.PI * (17 * x + 13 * y)), 0), "a wave");
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 20; i++) {
            double along = random.nextDouble(30, 130);
            double across = random.nextDouble(0, 60);
            double radius = random.nextDouble(0.3, 0.5);
            DoubleBinaryOperator grid = (x, y) -> Math.hypot(x, y) < radius
                            && Math.cos(along * x + across * y) + Math.cos(along * y - across * x) > 0.5
                    ? 1
                    : 0;
            assertUntouched(drawn(grid, i % 2 * SIZE / 4), "grid " + i);
        }
    }
}
