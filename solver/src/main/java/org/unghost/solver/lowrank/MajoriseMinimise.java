package org.unghost.solver.lowrank;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.unghost.solver.grid.Stack;

/**
 * The outer iteration of the paper's section S.III.
 *
 * @param tolerance the steps end once one lowers the cost by less than this share of it; 0 takes them all
 */
public record MajoriseMinimise(int leastSteps, int mostSteps, double tolerance) {
    /** The cost at the start of each step, and whether the tolerance was reached. */
    public record History(List<Double> costs, boolean converged) {}

    /** Improves the images in place. */
    public History run(LowRankEngine engine, Stack images, DoubleConsumer progress) {
        List<Double> costs = new ArrayList<>();
        boolean converged = false;
        while (costs.size() < (converged ? leastSteps : mostSteps)) {
            double cost = engine.majorise(images);
            costs.add(cost);
            double bound = engine.minimise(images);
            converged = tolerance > 0 && cost - bound <= tolerance * cost;
            progress.accept((double) costs.size() / mostSteps);
        }
        return new History(List.copyOf(costs), converged);
    }
}
