package org.unghost.solver.estimate;

import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.FoldedSets;

/** A slice's {@link Objective} at fixed phases, as a cost of its lines. */
final class SliceCost implements LineCost {
    /** The share of a change of the lines that no image can follow. Fits show 0.25 to 0.6. */
    private static final double REJECTED = 0.2;

    private final Evidence evidence;
    private final Fit fit;
    private final Sites sites;

    SliceCost(Evidence evidence, Fit fit, Sites sites) {
        this.evidence = evidence;
        this.fit = fit;
        this.sites = sites;
    }

    private FoldedSets data() {
        return evidence.coilsDecide()
                ? evidence.coils().projection().data()
                : evidence.prior().data();
    }

    @Override
    public int coils() {
        return data().coils();
    }

    @Override
    public double evaluate(Stack lines, Stack slopes, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Aliasing aliasing = evidence.aliasing();
            Measurements data = new Measurements(lines, aliasing.lattice());
            Objective objective = evidence.coilsDecide()
                    ? new CoilResidual(evidence.coils().with(data, scope).projection(), sites, scope)
                    : new ImagePrior(FoldedSets.of(data, aliasing, scope), scope);
            return evaluate(objective, slopes, scope);
        }
    }

    @Override
    public double evaluateOwn(Stack lines, Stack slopes, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Objective objective = evidence.coilsDecide()
                    ? new CoilResidual(evidence.coils().projection(), sites, scope)
                    : new ImagePrior(data(), scope);
            return evaluate(objective, slopes, scope);
        }
    }

    private double evaluate(Objective objective, Stack slopes, Workspace scope) {
        Aliasing aliasing = evidence.aliasing();
        Stack folded = Stack.allocate(scope, aliasing.groups() * coils(), aliasing.sets(), aliasing.columns());
        double cost = objective.atScale(fit.scale()).evaluate(fit.phases(), folded);
        new Measurements(slopes, aliasing.lattice()).takeFolded(folded, scope);
        return cost;
    }

    @Override
    public double chanceGain() {
        return evidence.objective(sites).chanceGain();
    }

    @Override
    public double stiffness() {
        return evidence.coilsDecide() ? REJECTED * data().meanEnergy() / (fit.scale() + fit.misfit()) : 0;
    }
}
