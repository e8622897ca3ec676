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
public record MajoriseMinimise(int mostSteps, double tolerance) {
    /**
     * The first step also removes noise, so its gain says nothing of what is left. The second's cheap half does: the
     * other half gains about a third of it. Up to this many tolerances, that is no more than later steps leave undone.
     */
    private static final double LOOK_AHEAD = 1.5;

    /** The cost at the start of each step, then a bound on it after the last, and whether the tolerance was reached. */
    public record History(List<Double> costs, boolean converged) {
        public int steps() {
            return Math.max(0, costs.size() - 1);
        }
    }

    /** Improves the images in place. */
    public History run(LowRankEngine engine, Stack images, DoubleConsumer progress) {
        List<Double> costs = new ArrayList<>();
        double bound = Double.NaN;
        boolean converged = false;
        while (!converged && costs.size() < mostSteps) {
            double cost = engine.majorise(images);
            converged = costs.size() == 1 && gainsLittle(bound, cost, LOOK_AHEAD * tolerance);
            if (converged) {
                bound = cost;
            } else {
                costs.add(cost);
                bound = engine.minimise(images);
                converged = gainsLittle(cost, bound, tolerance);
                progress.accept((double) costs.size() / mostSteps);
            }
        }
        if (!costs.isEmpty()) {
            costs.add(bound);
        }
        return new History(List.copyOf(costs), converged);
    }

    private static boolean gainsLittle(double before, double after, double share) {
        return share > 0 && before - after <= share * before;
    }
}
