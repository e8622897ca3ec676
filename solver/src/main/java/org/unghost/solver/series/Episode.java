package org.unghost.solver.series;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unghost.Doubt;
import org.unghost.Result;
import org.unghost.solver.assess.Likeness;
import org.unghost.solver.assess.Portrait;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.estimate.Drift;
import org.unghost.solver.method.Plan;
import org.unghost.solver.model.Gradient;
import org.unghost.solver.runtime.Workspace;

/** Frames of a series that resemble each other: what they look like, their calibration, and the {@link MethodRun} that corrects them. */
final class Episode {
    private final Slice slice;
    private final Workspace coilsMemory;
    private final Workspace runMemory;
    private List<Coils> bands;
    private @Nullable MethodRun run;

    /** Of the last bright frame. */
    private @Nullable Likeness likeness;

    private @Nullable Portrait portrait;
    private @Nullable Drift drift;
    private boolean flawed;
    private boolean wasDoubted;
    private int frames;

    /** What carries over lives in {@code owner}. */
    Episode(Slice slice, Workspace owner) {
        this.slice = slice;
        bands = slice.calibrations();
        coilsMemory = owner.part();
        runMemory = owner.part();
    }

    void requireCoils(int count) {
        bands.forEach(coils -> coils.require(count));
    }

    /** Whether it has seen a frame that is sampled alike. */
    boolean compares(Arrival frame) {
        return likeness != null && likeness.isComparable(frame.likeness());
    }

    /** Whether a frame has the lines of these with their polarities swapped. */
    boolean isSwapped(Arrival frame) {
        return likeness != null && likeness.isSwapped(frame.likeness());
    }

    /** Frames without an object all count as alike, so that they do not start afresh every time. */
    boolean resembles(Arrival frame) {
        if (flawed || frame.isFlawed()) {
            return flawed && frame.isFlawed();
        }
        return likeness != null
                && compares(frame)
                && likeness.resembles(frame.echoes(), slice.settings().correctDrift());
    }

    /** Whether a frame may be one of these with diffusion weighting, which makes it faint and its shots differ. */
    boolean mayHaveWeighted(Arrival frame) {
        return outshines(frame) || frame.echoes().train().freeShots() > 1;
    }

    private boolean outshines(Arrival frame) {
        return likeness != null && likeness.outshines(frame.likeness());
    }

    @Nullable
    Portrait portrait() {
        return portrait;
    }

    /** Corrects a frame that is one of these. */
    List<Products> correct(Arrival frame, Products.Wanted wanted, Workspace workspace) {
        if (likeness != null && !compares(frame)) {
            drift = null;
        }
        List<Products> products = serve(frame, wanted, workspace);
        flawed = frame.isFlawed() && likeness == null;
        remember(frame, new Portrait(products.getFirst().image()));
        return products;
    }

    /** Whether a frame's image is one of these. If so, it is remembered. */
    boolean shows(Arrival frame, List<Products> products) {
        Portrait own = new Portrait(products.getFirst().image());
        boolean belongs = portrait == null || (outshines(frame) ? portrait.covers(own) : portrait.resembles(own));
        if (belongs) {
            remember(frame, own);
        }
        return belongs;
    }

    /** A faint frame does not stand for the bright ones. */
    private void remember(Arrival frame, Portrait own) {
        if (!frame.isFlawed() && !(compares(frame) && outshines(frame))) {
            likeness = frame.likeness();
            portrait = own;
        }
        frames++;
    }

    /** Corrects a frame with what these have shown. Without given calibrations, the first frame calibrates the episode. */
    List<Products> serve(Arrival raw, Products.Wanted wanted, Workspace workspace) {
        if (drift == null && slice.settings().correctDrift() && !raw.isFlawed()) {
            drift = new Drift(raw.echoes(), raw.shape().sample());
        }
        Arrival frame = (drift == null || raw.isFlawed()) ? raw : raw.without(drift, workspace);
        boolean calibrates = bands.isEmpty();
        boolean keep = false;
        try {
            MethodRun current = run != null && run.suits(frame.echoes())
                    ? run
                    : start(frame, new Gradient(slice.expected().terms(), 0), workspace);
            Workspace attempt = workspace.part();
            List<Products> products = current.correct(frame, wanted, attempt);
            if (calibrates && current.hasOutgrownItsCalibration()) {
                attempt.close();
                forget(true);
                products =
                        start(frame, current.gradient(), workspace).correct(frame, wanted.withoutProgress(), attempt);
            }
            Result first = products.getFirst().result();
            boolean doubted =
                    products.stream().anyMatch(band -> band.result().doubt().isPresent());
            // Where the frame before was doubted too, a fresh start has been tried, and further ones would only cost
            // time.
            keep = !doubted || wasDoubted;
            wasDoubted = doubted;
            if (calibrates && first.doubt().equals(Optional.of(Doubt.POOR_FIT))) {
                bands.forEach(coils -> coils.doubt(first.misfit()));
            }
            return products;
        } finally {
            if (!keep) {
                forget(calibrates);
            }
        }
    }

    private MethodRun start(Arrival frame, Gradient known, Workspace workspace) {
        restart();
        Plan plan = Plan.of(
                slice.settings(),
                frame.echoes(),
                slice.shifts(),
                bands,
                slice.voted(),
                known.terms(),
                coilsMemory,
                workspace);
        bands = plan.bands();
        run = new MethodRun(plan, known, runMemory, workspace);
        return run;
    }

    /** Keeps the calibration, but not the phases and ranks. */
    void restart() {
        run = null;
        runMemory.close();
    }

    /** Makes it as new, but for another's reference for the drift, if a second frame has borne that out. */
    void reset(@Nullable Episode other) {
        forget(true);
        likeness = null;
        portrait = null;
        drift = other != null && other.frames > 1 ? other.drift : null;
        flawed = false;
        wasDoubted = false;
        frames = 0;
    }

    private void forget(boolean coilsToo) {
        restart();
        if (coilsToo) {
            bands = slice.calibrations();
            coilsMemory.close();
        }
    }
}
