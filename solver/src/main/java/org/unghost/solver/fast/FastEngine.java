package org.unghost.solver.fast;

import org.unghost.bindings.Matrix;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.field.Field;
import org.unghost.solver.field.Harmonics;
import org.unghost.solver.field.Moments;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.lowrank.LowRankEngine;
import org.unghost.solver.lowrank.LowRankProblem;
import org.unghost.solver.work.Workspace;

/**
 * Majorise-minimise without the matrix. With V the leading right singular vectors, {@code |S (I - V V^T)|^2} bounds
 * Eq. 8 more tightly than Eq. S.10 does, and like the calibration term it is a {@link Field}.
 */
public final class FastEngine implements LowRankEngine {
    private final LowRankProblem problem;
    private final DominantSubspace subspace;
    private final Workspace workspace;
    private final Harmonics harmonics;
    private final FieldSolver solver;

    /** Both fields are divided by the problem's scale, so that their entries are of order one at any weight. */
    private final Field fixedTerms;

    private final Field surrogate;

    public FastEngine(LowRankProblem problem, DominantSubspace subspace, Workspace workspace) {
        this.problem = problem;
        this.subspace = subspace;
        this.workspace = workspace;
        harmonics = new Harmonics(problem.neighbourhood());
        solver = new FieldSolver(problem.data(), workspace);
        int order = 2 * problem.data().groups() * problem.data().coils();
        surrogate = Field.zero(harmonics, order, workspace);
        fixedTerms = Field.zero(harmonics, order, workspace);
        fixedTerms.addToDiagonal((float) (problem.ridge() / problem.scale()));
        NullSpace calibration = problem.calibration();
        if (calibration != null) {
            try (Workspace scope = workspace.nested()) {
                fixedTerms.addForEachGroup(calibration.field(scope), (float) (1 / problem.scale()), scope);
            }
        }
    }

    @Override
    public double majorise(Stack images) {
        try (Workspace scope = workspace.nested()) {
            Moments moments = Moments.of(images, problem.data().coils(), harmonics, scope);
            Matrix basis = subspace.update(moments.gram(scope), scope);
            surrogate.copyFrom(fixedTerms);
            surrogate.addOutside(basis, (float) (LowRankProblem.S_GAIN * problem.weight() / problem.scale()), scope);
            return problem.scale() * surrogate.costOf(moments);
        }
    }

    @Override
    public double minimise(Stack images) {
        return problem.scale() * solver.minimise(surrogate, images);
    }

    @Override
    public int rank() {
        return subspace.rank();
    }

    @Override
    public float[] singularValues() {
        return subspace.singularValues();
    }
}
