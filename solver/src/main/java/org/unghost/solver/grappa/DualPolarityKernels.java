package org.unghost.solver.grappa;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.unghost.InvalidScanException;
import org.unghost.Sampling;
import org.unghost.bindings.Blas;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.bindings.Lapack;
import org.unghost.bindings.Op;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/**
 * Dual-polarity GRAPPA: kernels that take lines of both polarities to k-space without a ghost. Every line is
 * synthesised, the acquired ones too. Immutable.
 */
public final class DualPolarityKernels {
    /** Relative to the sources' mean energy, since a kernel meets far weaker signals than it was trained on. */
    private static final double RIDGE = 2e-3;

    private final int coils;
    private final Map<Integer, Stencil> stencils = new HashMap<>();
    private final Map<Stencil, float[]> weights = new HashMap<>();

    /** With {@code aligned}, for lines whose linear phase has been removed. */
    public DualPolarityKernels(
            CalibrationLines lines, int coils, Sampling sampling, boolean aligned, Workspace workspace) {
        this.coils = coils;
        int[] acquired = sampling.acquiredLines();
        // Further out lies what partial Fourier leaves out, which no kernel reaches.
        int reach = sampling.acceleration() - 1;
        int end = Math.min(sampling.lines() - 1, acquired[acquired.length - 1] + reach);
        try (Workspace scope = workspace.nested()) {
            Training training = Training.of(lines, coils, aligned, scope);
            for (int line = Math.max(0, acquired[0] - reach); line <= end; line++) {
                Stencil stencil = Stencil.of(sampling, line);
                boolean interpolates = line >= acquired[0] && line <= acquired[acquired.length - 1];
                if (stencil.before() + stencil.after() < training.target().rows()) {
                    stencils.put(line, stencil);
                    weights.computeIfAbsent(stencil, _ -> train(stencil, training, scope));
                } else if (interpolates) {
                    throw new InvalidScanException(("dual-polarity GRAPPA needs more than %d calibration lines at this"
                                    + " acceleration, but has %d; give a larger calibration scan")
                            .formatted(
                                    stencil.before() + stencil.after(),
                                    training.target().rows()));
                }
            }
        }
    }

    /** Least squares over every place where the stencil fits into the calibration lines. */
    private float[] train(Stencil stencil, Training training, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Stack target = training.target();
            int taps = taps(stencil);
            ComplexMatrix gram = ComplexMatrix.allocate(scope, taps, taps);
            ComplexMatrix kernel = ComplexMatrix.allocate(scope, taps, coils);
            Stack sources = Stack.allocate(scope, taps, 1, target.columns());
            for (int line = stencil.before(); line < target.rows() - stencil.after(); line++) {
                gather(stencil, training::source, line, sources);
                Blas.gram(1, sources.byChannel(), Op.ADJOINT, 1, gram);
                Blas.multiply(1, sources.byChannel(), Op.ADJOINT, lineOf(target, line), Op.NONE, 1, kernel);
            }
            double trace = Float.MIN_NORMAL;
            for (int i = 0; i < taps; i++) {
                trace += gram.re(i, i);
            }
            for (int i = 0; i < taps; i++) {
                gram.set(i, i, (float) (gram.re(i, i) + RIDGE * trace / taps), 0);
            }
            Lapack.solvePositive(gram, kernel);
            return kernel.data().toArray(JAVA_FLOAT);
        }
    }

    /** Completed k-space, from the acquired lines of all polarities and shots in their places. */
    public Stack synthesise(Stack acquired, Workspace workspace) {
        Stack completed = Stack.allocate(workspace, coils, acquired.rows(), acquired.columns());
        stencils.forEach((line, stencil) -> {
            try (Workspace scope = workspace.nested()) {
                Stack sources = Stack.allocate(scope, taps(stencil), 1, acquired.columns());
                ComplexMatrix kernel = ComplexMatrix.allocate(scope, taps(stencil), coils);
                kernel.data().copyFrom(MemorySegment.ofArray(weights.get(stencil)));
                gather(stencil, _ -> acquired, line, sources);
                Blas.multiply(1, sources.byChannel(), Op.NONE, kernel, Op.NONE, 0, lineOf(completed, line));
            }
        });
        return completed;
    }

    private int taps(Stencil stencil) {
        return stencil.sources().size() * coils * Stencil.WIDTH;
    }

    private static ComplexMatrix lineOf(Stack kSpace, int line) {
        return kSpace.byChannel().block(line * kSpace.columns(), 0, kSpace.columns(), kSpace.channels());
    }

    /** One shifted source line for each tap. Samples beyond the ends of the readout count as zero. */
    private void gather(Stencil stencil, Function<Boolean, Stack> byPolarity, int line, Stack taps) {
        float[] padded = new float[2 * (taps.columns() + Stencil.WIDTH - 1)];
        int tap = 0;
        for (Stencil.Source source : stencil.sources()) {
            for (int coil = 0; coil < coils; coil++) {
                byPolarity.apply(source.reversed()).readRow(coil, line + source.step(), padded, Stencil.WIDTH - 1);
                for (int shift = 0; shift < Stencil.WIDTH; shift++) {
                    taps.writeRow(tap++, 0, padded, 2 * shift);
                }
            }
        }
    }
}
