package org.unghost.solver.method;

import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.Gradient;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.Regridding;
import org.unghost.solver.model.TrainShapes;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.runtime.Workspace;

/** The gradient's errors as a run knows them, with the regridding that they give. */
public final class KeptGradient {
    private final Trajectory trajectory;
    private final TrainShapes shapes;
    private final Workspace memory;
    private Gradient gradient;
    private Regridding regridding;

    /** It begins with what is known. Its memory is that of {@code owner}. */
    public KeptGradient(Plan plan, Gradient known, Workspace owner) {
        trajectory = plan.trajectory();
        shapes = new TrainShapes(plan.lattice().train());
        memory = owner.part();
        gradient = LineTerms.areFitted(plan.settings()) ? known : Gradient.UNKNOWN;
        regridding = new Regridding(trajectory, gradient.terms(), memory);
    }

    /** With the support that the run's own frames gave it. */
    public Gradient gradient() {
        return gradient;
    }

    Trajectory trajectory() {
        return trajectory;
    }

    TrainShapes shapes() {
        return shapes;
    }

    void take(LineTerms terms, double support) {
        if (!terms.equals(gradient.terms())) {
            memory.close();
            regridding = new Regridding(trajectory, terms, memory);
            gradient = new Gradient(terms, gradient.support() + support);
        }
    }

    /** Raw lines in image columns, free of some terms. They may be overwritten. */
    Stack correct(Stack raw, LineTerms terms, Workspace workspace) {
        boolean same = terms.only(LineTerms.DELAY, LineTerms.TRAIN)
                .equals(gradient.terms().only(LineTerms.DELAY, LineTerms.TRAIN));
        Stack lines = (same ? regridding : new Regridding(trajectory, terms, workspace))
                .apply(raw, shapes.train(), workspace);
        shapes.remove(terms, trajectory, lines, workspace);
        return lines;
    }
}
