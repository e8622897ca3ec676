package org.unghost.solver.method;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.unghost.Method;
import org.unghost.MissingDataException;
import org.unghost.Settings;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.phase.PhaseMaps;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.work.Workspace;

/**
 * What stays the same for all frames of a series that are sampled alike.
 *
 * @param columns the image's width
 * @param virtualCoils the channels that the method works on
 * @param coils the calibration; a fully sampled scan whose method needs one is its own
 * @param alignmentGuess the linear phases, where self-calibration has already found them
 */
public record Plan(
        Settings settings,
        Lattice lattice,
        int columns,
        CoilBasis basis,
        int virtualCoils,
        @Nullable Coils coils,
        @Nullable PhaseMaps alignmentGuess) {
    /** Compression never goes below this, since what it would save no longer counts. */
    private static final int LEAST_COMPRESSED = 8;

    /** The paper's weight, for Eqs. 13 and 14 alike. */
    private static final double PAPER_WEIGHT = 1e-3;

    /** Whether a method only turns lines and merges them, which costs as little with all coils as with few. */
    public static boolean onlyMerges(Settings settings, int acceleration) {
        return acceleration == 1
                && Set.of(Method.LINEAR, Method.NAVIGATOR, Method.NONE).contains(settings.method());
    }

    /** How many virtual coils to keep. */
    public static int virtualCoils(Settings settings, CoilBasis basis, int acceleration) {
        return onlyMerges(settings, acceleration) && settings.virtualCoils().isEmpty()
                ? basis.liveCount()
                : compressed(settings, basis, acceleration);
    }

    /**
     * Unfolding draws on the weak coils the more, the higher the acceleration, while the time grows with the cube of
     * their number.
     */
    private static int compressed(Settings settings, CoilBasis basis, int acceleration) {
        int automatic = Math.clamp(
                basis.countLosing(Math.min(0.01, 0.04 / (acceleration * acceleration))),
                LEAST_COMPRESSED,
                acceleration <= 2 ? 12 : 16);
        return Math.min(basis.liveCount(), settings.virtualCoils().orElse(automatic));
    }

    public int acceleration() {
        return lattice.acquisition().acceleration();
    }

    /** The leading virtual coils that the calibration's null space and the phase estimate cover. */
    public int modelledCoils() {
        return Math.min(virtualCoils, compressed(settings, basis, acceleration()));
    }

    public boolean aligns() {
        return settings.align() && !settings.paper();
    }

    /** The weight of the low-rank term, where the method would choose {@code usual}. */
    public double weight(double usual) {
        return settings.weight().orElse(settings.paper() ? PAPER_WEIGHT : usual);
    }

    public boolean hasFewCoils() {
        return virtualCoils <= Coils.FEW;
    }

    /** Few coils leave only the support to tell by, which takes longer filters. */
    public Neighbourhood neighbourhood() {
        return Neighbourhood.disc(settings.radius().orElse(hasFewCoils() ? 3 : 2));
    }

    public Coils requireCoils() {
        if (coils == null) {
            throw new MissingDataException("the scan is accelerated (R=" + acceleration()
                    + ") but has no calibration data; give a calibration scan of the same slice");
        }
        return coils;
    }

    public NullSpace nullSpace(Workspace workspace) {
        return requireCoils().nullSpace(modelledCoils(), neighbourhood(), Coils.RankChoice.of(settings), workspace);
    }
}
