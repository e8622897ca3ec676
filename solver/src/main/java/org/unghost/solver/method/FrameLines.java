package org.unghost.solver.method;

import org.jspecify.annotations.Nullable;
import org.unghost.InvalidScanException;
import org.unghost.bindings.Blas;
import org.unghost.solver.estimate.LineFit;
import org.unghost.solver.estimate.LineSource;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.model.TrainShapes;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Workspace;

/** A frame's lines in virtual coils and image columns, which a fit of the {@link LineTerms} may rewrite. */
public final class FrameLines implements LineSource {
    private final Plan plan;
    private final Echoes raw;
    private final KeptGradient kept;
    private final Workspace workspace;
    private final Measurements measured;
    private final Measurements data;
    private final double norm;
    private LineTerms terms;
    private @Nullable Stack virtual;

    /** With the virtual coils that the method drops too, if {@code everyCoil}. The raw lines stay as they are. */
    public FrameLines(Plan plan, Echoes raw, KeptGradient kept, boolean everyCoil, Workspace workspace) {
        this.plan = plan;
        this.raw = raw;
        this.kept = kept;
        this.workspace = workspace;
        terms = kept.gradient().terms();
        Stack all = kept.correct(
                inVirtualCoils(everyCoil ? raw.lines().channels() : plan.virtualCoils(), workspace), terms, workspace);
        Stack leading = all.slice(0, plan.virtualCoils());
        norm = Math.sqrt(leading.energy(workspace));
        if (!(norm > 1e-6)) {
            throw new InvalidScanException("the scan has no signal in the coils that its calibration knows");
        }
        Blas.scale((float) (1 / norm), all.data());
        measured = new Measurements(all, plan.lattice());
        data = everyCoil ? new Measurements(leading.copy(workspace), plan.lattice()) : measured;
    }

    private Stack inVirtualCoils(int coils, Workspace scope) {
        return raw.inVirtualCoils(plan.basis(), coils, scope).lines();
    }

    /** The method's coils, with unit energy. The method may align them. */
    public Measurements data() {
        return data;
    }

    /** Where every coil was asked for, these stay unaligned. */
    public Measurements measured() {
        return measured;
    }

    /** The factor that restores the raw lines' scale. */
    public double norm() {
        return norm;
    }

    @Override
    public TrainShapes shapes() {
        return kept.shapes();
    }

    @Override
    public Trajectory trajectory() {
        return kept.trajectory();
    }

    @Override
    public LineTerms terms() {
        return terms;
    }

    @Override
    public Stack without(LineTerms others, int coils, Workspace scope) {
        if (others.equals(terms) && coils <= data.coils()) {
            return data.lines().slice(0, coils).copy(scope);
        }
        if (virtual == null) {
            virtual = inVirtualCoils(measured.coils(), workspace);
            Blas.scale((float) (1 / norm), virtual.data());
        }
        return kept.correct(virtual.slice(0, coils).copy(scope), others, scope);
    }

    /** Rewrites the lines, which must not be aligned yet, and keeps the gradient's part for later frames. */
    boolean take(LineFit.Outcome fit) {
        if (fit.terms().equals(terms)) {
            return false;
        }
        kept.take(fit.terms().ofGradient(), fit.support());
        try (Workspace scope = workspace.nested()) {
            Stack all = without(fit.terms(), measured.coils(), scope);
            measured.lines().data().copyFrom(all.data());
            data.lines().data().copyFrom(all.slice(0, data.coils()).data());
        }
        terms = fit.terms();
        return true;
    }
}
