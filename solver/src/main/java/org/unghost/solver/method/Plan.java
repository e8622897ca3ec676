package org.unghost.solver.method;

import org.jspecify.annotations.Nullable;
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
 * @param coils the calibration; only an accelerated scan can be without one
 * @param alignmentGuess the linear phases, where self-calibration has already found them
 */
public record Plan(
        Settings settings,
        Lattice lattice,
        CoilBasis basis,
        int virtualCoils,
        @Nullable Coils coils,
        @Nullable PhaseMaps alignmentGuess) {
    /** Compression never goes below this, since what it would save no longer counts. */
    private static final int LEAST_COMPRESSED = 8;

    /**
     * How many virtual coils to keep. Unfolding draws on the weak ones the more, the higher the acceleration, while the
     * time grows with the cube of their number.
     */
    public static int virtualCoils(Settings settings, CoilBasis basis, int acceleration) {
        int automatic = Math.clamp(
                basis.countLosing(Math.min(0.01, 0.04 / (acceleration * acceleration))),
                LEAST_COMPRESSED,
                acceleration <= 2 ? 12 : 16);
        return Math.min(basis.liveCount(), settings.virtualCoils().orElse(automatic));
    }

    public int acceleration() {
        return lattice.acquisition().acceleration();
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
        return requireCoils().nullSpace(virtualCoils, neighbourhood(), settings.calibrationRank(), workspace);
    }
}
