package org.unghost.solver.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import org.unghost.solver.Fixtures;
import org.unghost.solver.SmallProblem;
import org.unghost.solver.SmallProblem.Pattern;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

@PropertyDefaults(tries = 8)
class PhaseCostTest {
    @Property
    void theCalibratedGradientIsTheSlopeOfTheCost(
            @ForAll @IntRange(min = 3, max = 6) int coils,
            @ForAll @IntRange(min = 1, max = 2) int shots,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            SmallProblem.Prepared prepared =
                    new SmallProblem(27, 24, coils, shots, Pattern.ACCELERATED, 2, seed).prepare(workspace);
            Stack folded = prepared.data().folded(workspace);
            PhaseCost cost = new CalibratedCost(
                    prepared.data(), folded, prepared.calibration(), new Sites(folded, workspace), workspace);
            assertGradient(cost, 2 * shots, PhaseMaps.TERMS, seed);
        }
    }

    @Property
    void theSparsityCostIsTheImagesL1NormAndItsGradientItsSlope(
            @ForAll @IntRange(min = 1, max = 3) int coils,
            @ForAll @IntRange(min = 1, max = 3) int shots,
            @ForAll long seed) {
        try (Workspace workspace = Fixtures.workspace()) {
            Measurements data = new SmallProblem(21, 25, coils, shots, Pattern.FULL, 1, seed)
                    .prepare(workspace)
                    .data();
            PhaseCost cost = new SparsityCost(data, data.folded(workspace), workspace);
            assertGradient(cost, data.groups(), PhaseMaps.LINEAR_TERMS, seed);

            PhaseMaps phases = random(data.groups(), PhaseMaps.LINEAR_TERMS, new SplittableRandom(seed));
            double ratio = total(cost, phases) / total(cost, new PhaseMaps(data.groups()));
            double before = l1Norm(data, workspace);
            phases.removeLinearFrom(data, workspace);
            assertThat(ratio).isCloseTo(l1Norm(data, workspace) / before, withinPercentage(0.1));
        }
    }

    @Example
    void quasiNewtonCrossesACurvedValley() {
        QuasiNewton.Minimum minimum = new QuasiNewton(2)
                .minimise(
                        (point, gradient) -> {
                            double off = point[1] - point[0] * point[0];
                            gradient[0] = 2 * (point[0] - 1) - 40 * point[0] * off;
                            gradient[1] = 20 * off;
                            return Math.pow(point[0] - 1, 2) + 10 * off * off;
                        },
                        1e-7);
        assertThat(minimum.point).containsExactly(new double[] {1, 1}, within(1e-4));
    }

    private static void assertGradient(PhaseCost cost, int groups, int terms, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        PhaseMaps phases = random(groups, terms, random);
        PhaseMaps gradient = new PhaseMaps(groups);
        assertThat(cost.evaluate(phases, gradient)).isCloseTo(total(cost, phases), withinPercentage(1e-3));

        PhaseMaps direction = new PhaseMaps(groups);
        double squared = 0;
        for (int group = 1; group < groups; group++) {
            for (int term = 0; term < terms; term++) {
                direction.set(group, term, gradient.get(group, term));
                squared += Math.pow(gradient.get(group, term), 2);
            }
        }
        double step = 0.01 / Math.sqrt(squared);
        phases.add(step, direction);
        double above = total(cost, phases);
        phases.add(-2 * step, direction);
        assertThat((above - total(cost, phases)) / (2 * step)).isCloseTo(squared, withinPercentage(3));
    }

    private static double total(PhaseCost cost, PhaseMaps phases) {
        return Arrays.stream(cost.columnCosts(phases)).sum();
    }

    private static PhaseMaps random(int groups, int terms, SplittableRandom random) {
        PhaseMaps phases = new PhaseMaps(groups);
        for (int group = 1; group < groups; group++) {
            for (int term = 0; term < terms; term++) {
                phases.set(group, term, random.nextDouble(-1, 1));
            }
        }
        return phases;
    }

    private static double l1Norm(Measurements data, Workspace workspace) {
        double sum = 0;
        for (float energy : data.merged(workspace).energyByPixel(workspace)) {
            sum += Math.sqrt(energy);
        }
        return sum;
    }
}
