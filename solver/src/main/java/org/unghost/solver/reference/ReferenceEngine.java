package org.unghost.solver.reference;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import org.unghost.bindings.Blas;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.lowrank.LowRankEngine;
import org.unghost.solver.lowrank.LowRankProblem;
import org.unghost.solver.lowrank.RankRule;
import org.unghost.solver.operator.CMatrix;
import org.unghost.solver.operator.ConjugateGradients;
import org.unghost.solver.operator.LinearOperator;
import org.unghost.solver.operator.RightProduct;
import org.unghost.solver.operator.SMatrix;
import org.unghost.solver.work.Workspace;

/**
 * The paper's section S.III to the letter: build the S matrix, truncate its SVD to {@code T}, and minimise the cost
 * with {@code |S(k) - T|^2} in place of Eq. 8 by conjugate gradients. Slow, and the oracle for the fast engine.
 */
public final class ReferenceEngine implements LowRankEngine {
    private static final ConjugateGradients SOLVER = new ConjugateGradients(30, 1e-3);

    private final LowRankProblem problem;
    private final Workspace workspace;
    private final Stack kSpace;
    private final SMatrix sMatrix;
    private final Truncation truncation;
    private final MemorySegment target;
    private final FreeSamples freeSamples;

    /** {@code C(k) N} for the coils of one group. */
    private final Optional<LinearOperator> calibrationTerm;

    private double cost;

    public ReferenceEngine(LowRankProblem problem, RankRule rule, boolean wrapAround, Workspace workspace) {
        this.problem = problem;
        this.workspace = workspace;
        kSpace = problem.data().newImages(workspace);
        sMatrix = new SMatrix(kSpace, problem.neighbourhood(), wrapAround);
        truncation = new Truncation(rule);
        target = workspace.allocateFloats(sMatrix.outputFloats());
        freeSamples = new FreeSamples(problem.data());
        CMatrix cMatrix = new CMatrix(kSpace.slice(0, problem.data().coils()), problem.neighbourhood(), wrapAround);
        calibrationTerm = Optional.ofNullable(problem.calibration())
                .map(nullSpace ->
                        cMatrix.andThen(new RightProduct(cMatrix.rows(), nullSpace.basis(workspace)), workspace));
    }

    @Override
    public double majorise(Stack images) {
        try (Workspace scope = workspace.nested()) {
            kSpace.data().copyFrom(images.data());
            Fourier.toKSpace(kSpace, scope);
            sMatrix.forward(kSpace.data(), target);
            double tail = truncation.truncate(sMatrix.matrix(target), scope);
            MemorySegment product = scope.allocateFloats(sMatrix.inputFloats());
            addFixedTerms(kSpace.data(), product, scope);
            cost = lowRankWeight() * tail + Blas.dot(kSpace.data(), product);
            return cost;
        }
    }

    @Override
    public double minimise(Stack images) {
        try (Workspace scope = workspace.nested()) {
            MemorySegment gradient = scope.allocateFloats(sMatrix.inputFloats());
            MemorySegment step = scope.allocateFloats(sMatrix.inputFloats());
            halfGradient(kSpace.data(), 1, gradient);
            double fall = SOLVER.solve((x, y) -> halfGradient(x, 0, y), gradient, step, scope);
            Blas.addScaled(-1, step, kSpace.data());
            images.data().copyFrom(kSpace.data());
            Fourier.toImage(images, scope);
            return cost - fall;
        }
    }

    /** The surrogate's gradient in the free samples, halved; without the target it is the Hessian's product. */
    private void halfGradient(MemorySegment samples, float targetShare, MemorySegment gradient) {
        try (Workspace scope = workspace.nested()) {
            MemorySegment difference = scope.allocateFloats(sMatrix.outputFloats());
            sMatrix.forward(samples, difference);
            Blas.addScaled(-targetShare, target, difference);
            sMatrix.adjoint(difference, gradient);
            Blas.scale((float) lowRankWeight(), gradient);
            addFixedTerms(samples, gradient, scope);
            freeSamples.keepOnly(gradient);
        }
    }

    /** Adds the matrix of the calibration term and the ridge, times the samples. */
    private void addFixedTerms(MemorySegment samples, MemorySegment sum, Workspace scope) {
        Blas.addScaled((float) problem.ridge(), samples, sum);
        calibrationTerm.ifPresent(term -> {
            MemorySegment product = scope.allocateFloats(term.inputFloats());
            var normal = term.normal(scope);
            for (long at = 0; at < sum.byteSize(); at += product.byteSize()) {
                normal.apply(samples.asSlice(at, product.byteSize()), product);
                Blas.addScaled(1f / problem.neighbourhood().size(), product, sum.asSlice(at, product.byteSize()));
            }
        });
    }

    private double lowRankWeight() {
        return problem.weight() / problem.neighbourhood().size();
    }

    @Override
    public int rank() {
        return truncation.rank();
    }

    @Override
    public float[] singularValues() {
        return truncation.singularValues();
    }
}
