package org.unghost.solver.estimate;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;

/**
 * Estimates the errors of one frame after another, for one coil, band and shot or many. The first frame is searched;
 * later ones only descend from the last, unless that loses the track.
 */
public final class Estimator {
    /** A frame whose misfit is this many times that of the last search has lost the track. */
    private static final double JUMP = 1.5;

    private final Detail detail;
    private final @Nullable PhaseMaps guess;
    private final List<LinearPhase> voted;
    private Descents descents = new Descents();
    private @Nullable Fit last;
    private double searchedMisfit;
    private boolean isGuessed;
    private boolean hasSearched;

    /** With a guess, the first frame is not searched, and the calibration is taken as it is. */
    public Estimator(Detail detail, @Nullable PhaseMaps guess) {
        this(detail, guess, List.of());
    }

    /** With the polarity's line that other slices expect in each band, or none. */
    public Estimator(Detail detail, @Nullable PhaseMaps guess, List<LinearPhase> voted) {
        this.detail = detail;
        this.voted = voted;
        this.guess = guess;
    }

    /** The phases may live in the evidence's workspace, and its calibration may be changed. */
    public ErrorModel next(Evidence evidence) {
        Fit next = last == null ? null : new Search(evidence, detail, descents).following(last);
        if (next == null
                || !(next.misfit() / expected(evidence) <= JUMP * searchedMisfit)
                || next.outcome().distance() > LineSearch.BASIN) {
            isGuessed = last == null && guess != null;
            return searchAgain(evidence);
        }
        hasSearched = false;
        last = next;
        return next.errors();
    }

    /** Whether the last frame was searched, and not followed. */
    public boolean hasSearched() {
        return hasSearched;
    }

    /** For the same frame, whose lines have changed enough to decide anew how its calibration fits. */
    public ErrorModel searchAgain(Evidence evidence) {
        CalibratedFrame coils = evidence.coilsDecide() && detail == Detail.SMOOTH ? evidence.coils() : null;
        if (coils != null) {
            coils.calibration().widen(coils.projection(), evidence.workspace());
        }
        descents = new Descents();
        Search search = new Search(evidence, detail, descents);
        hasSearched = true;
        last = isGuessed && guess != null ? search.from(guess) : search.afresh(voted);
        if (coils != null && coils.calibration().narrow(coils.projection(), last.phases(), evidence.workspace())) {
            last = last.follow(evidence.objective(Sites.forFit(evidence.aliasing())));
        }
        searchedMisfit = last.misfit() / expected(evidence);
        return last.errors();
    }

    /** For the same frame, whose shots' lines have changed. Their phases had bent to explain what is now gone. */
    public ErrorModel searchShotsAgain(Evidence evidence) {
        last = new Search(evidence, detail, descents).following(Objects.requireNonNull(last));
        return last.errors();
    }

    /** For the same frame, whose lines have changed a little. */
    public ErrorModel adjust(Evidence evidence) {
        last = Objects.requireNonNull(last).follow(evidence.objective(Sites.forFit(evidence.aliasing())));
        return last.errors();
    }

    /** What the last frame's phases make of its lines. A frame that was searched can afford every set. */
    public LineCost lineCost(Evidence evidence) {
        Aliasing aliasing = evidence.aliasing();
        return new SliceCost(
                evidence,
                Objects.requireNonNull(last),
                hasSearched ? Sites.all(aliasing) : Sites.sample(aliasing, aliasing.groups()));
    }

    /** What the last frame says of each band's line, for a vote. The coils must have decided. */
    public List<Alignment> ballots(Evidence evidence) {
        return Ballots.of(evidence, Objects.requireNonNull(last).errors());
    }

    private static double expected(Evidence evidence) {
        return evidence.coilsDecide() ? evidence.coils().expectedError() : 1;
    }

    /** What the last frame's phases leave of a set, on average, where the coils decided. */
    public double residual() {
        return Objects.requireNonNull(last).misfit();
    }
}
