package org.unghost.solver.estimate;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.FoldedSets;
import org.unghost.solver.unfold.GroupLines;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.SetInverse;

/** What a frame's phases can be told from: its coils, where a calibration gives them, and the look of a fully sampled image. */
public final class Evidence {
    /** The leading virtual coils, which hold most of the signal. */
    static final int COILS_FOR_IMAGE = 4;

    /** Fewer lines or columns than this show too little of a 2D phase. */
    private static final int LEAST_SIZE = 16;

    private final Measurements data;
    private final @Nullable CalibratedFrame calibrated;
    private final boolean coilsDecide;
    private final Workspace workspace;
    private @Nullable ImagePrior prior;

    /** Of a fully sampled frame alone. */
    public Evidence(Measurements data, Workspace workspace) {
        this(data, null, false, workspace);
    }

    /** Unless the coils decide, the calibration only says where the object is. */
    public Evidence(Measurements data, @Nullable CalibratedFrame calibrated, boolean coilsDecide, Workspace workspace) {
        this.data = data;
        this.calibrated = calibrated;
        this.coilsDecide = coilsDecide;
        this.workspace = workspace;
    }

    Aliasing aliasing() {
        return coilsDecide ? coils().projection().aliasing() : prior().data().aliasing();
    }

    Measurements data() {
        return data;
    }

    Workspace workspace() {
        return workspace;
    }

    boolean isCalibrated() {
        return calibrated != null;
    }

    boolean coilsDecide() {
        return coilsDecide;
    }

    CalibratedFrame coils() {
        return Objects.requireNonNull(calibrated);
    }

    /** Without the coils, a curved phase takes a pattern that unfolds exactly. */
    boolean showsCurves() {
        return coilsDecide
                || (aliasing().aliases() == data.groups()
                        && Math.min(data.lines().rows(), data.columns()) >= LEAST_SIZE);
    }

    Objective objective(Sites sites) {
        return coilsDecide ? residual(sites) : prior();
    }

    CoilResidual residual(Sites sites) {
        return new CoilResidual(coils().projection(), sites, workspace);
    }

    ImagePrior prior() {
        if (prior == null) {
            Measurements leading = leading();
            FoldedSets known =
                    calibrated == null ? null : calibrated.projection().data();
            boolean same = known != null
                    && known.coils() == leading.coils()
                    && leading.lattice().equals(data.lattice());
            prior = new ImagePrior(
                    known != null && same ? known : FoldedSets.of(leading, Aliasing.ofOneBand(leading), workspace),
                    workspace);
        }
        return prior;
    }

    private Measurements leading() {
        return new Measurements(
                data.lines().slice(0, Math.min(COILS_FOR_IMAGE, data.coils())),
                data.lattice().holdingEveryLine());
    }

    /** The {@link #images} of straight lines but for a scale, in a time that does not grow with the groups. */
    Stack mergedImages(PhaseMaps lines, Workspace scope) {
        Measurements leading = leading();
        Measurements aligned = new Measurements(leading.lines().copy(scope), leading.lattice());
        GroupLines.removeFrom(aligned, lines.lines(0), scope);
        return aligned.mergedOnce(scope);
    }

    /** The leading coils' images of a fully sampled frame. */
    public Stack images(PhaseMaps phases, Workspace scope) {
        return SetInverse.images(prior().data(), phases, scope);
    }
}
