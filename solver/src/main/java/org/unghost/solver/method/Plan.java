package org.unghost.solver.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unghost.Method;
import org.unghost.MissingDataException;
import org.unghost.Settings;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.estimate.Detail;
import org.unghost.solver.estimate.SelfCalibration;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.Lattice;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;

/**
 * What stays the same for all frames of a series that are sampled alike.
 *
 * @param virtualCoils the channels that the method works on
 * @param bands each band's calibration, or none; a fully sampled scan whose method needs one is its own
 * @param alignmentGuess the phases, where self-calibration has already found them
 * @param isLimited whether {@link ManyShots} have replaced the method that was asked for
 * @param voted the polarity's line that the stack has voted for in each band, or none
 */
public record Plan(
        Settings settings,
        Aliasing aliasing,
        Trajectory trajectory,
        CoilBasis basis,
        int virtualCoils,
        List<Coils> bands,
        @Nullable PhaseMaps alignmentGuess,
        boolean isLimited,
        List<LinearPhase> voted) {
    /** The paper's weight, for Eqs. 13 and 14 alike. */
    private static final double PAPER_WEIGHT = 1e-3;

    private static final int LINES_FOR_LONG_FILTERS = 20;

    /**
     * For frames that are sampled as this one is. Without calibrations it makes one of the frame, if the method needs that.
     *
     * @param terms the gradient's errors, which such a calibration is freed of
     * @param owner holds such a calibration
     */
    public static Plan of(
            Settings asked,
            Echoes frame,
            List<Double> shifts,
            List<Coils> given,
            List<LinearPhase> voted,
            LineTerms terms,
            Workspace owner,
            Workspace workspace) {
        Aliasing aliasing =
                new Aliasing(Lattice.dominant(frame.train()), frame.trajectory().columns(), shifts);
        boolean isLimited = ManyShots.limit(asked, aliasing);
        Settings settings = ManyShots.settings(asked, aliasing);
        Compression compression = Compression.of(settings, aliasing);
        // Holding so many shots against a calibration scan would take as long as what the limit has saved.
        boolean lacksCoils =
                given.isEmpty() || (isLimited && !given.getFirst().lines().fromScan());
        boolean needsCoils = settings.method() == Method.LINEAR || !compression.onlyMerges();
        SelfCalibration own = lacksCoils && frame.train().acceleration() == 1 && needsCoils
                ? SelfCalibration.of(
                        frame,
                        LineTerms.areFitted(settings) ? terms : LineTerms.NONE,
                        compression.onlyMerges() ? Detail.LINEAR : Detail.SMOOTH,
                        compression::forModel,
                        voted.isEmpty() ? null : voted.getFirst(),
                        owner,
                        workspace)
                : null;
        List<Coils> bands = own == null ? given : List.of(own.coils());
        CoilBasis basis = bands.isEmpty()
                ? CoilBasis.of(frame.lines(), frame.lines().channels(), frame.noise(), workspace)
                : bands.getFirst().lines().basis();
        return new Plan(
                settings,
                aliasing,
                frame.trajectory(),
                basis,
                compression.forImages(basis),
                bands,
                own == null ? null : own.phases(),
                isLimited,
                voted);
    }

    public Lattice lattice() {
        return aliasing.lattice();
    }

    public int columns() {
        return aliasing.columns();
    }

    public int acceleration() {
        return lattice().train().acceleration();
    }

    /** Whether all lines together leave nothing to unfold. */
    public boolean isFullySampled() {
        return acceleration() == 1 && aliasing.bands() == 1;
    }

    /** The leading virtual coils that the calibration's null space and the phase estimate cover. */
    public int modelledCoils() {
        return Math.min(virtualCoils, Compression.of(settings, aliasing).forModel(basis));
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

    /** That of the calibration's null space. */
    public Neighbourhood neighbourhood() {
        Stack lines = bands.isEmpty() ? null : bands.getFirst().lines().kSpace();
        boolean large = lines != null && Math.min(lines.rows(), lines.columns()) >= LINES_FOR_LONG_FILTERS;
        return Compression.of(settings, aliasing)
                .neighbourhood(virtualCoils, large && requireCoils().lines().fromScan(), large);
    }

    /** The first band's calibration, which for most methods is the only one. */
    public @Nullable Coils coils() {
        return bands.isEmpty() ? null : bands.getFirst();
    }

    public Coils requireCoils() {
        if (bands.isEmpty()) {
            throw new MissingDataException("the scan is accelerated (R=" + acceleration()
                    + ") but has no calibration data; give a calibration scan of the same slice");
        }
        return bands.getFirst();
    }

    public NullSpace nullSpace(Workspace workspace) {
        return nullSpace(0, workspace);
    }

    public NullSpace nullSpace(int band, Workspace workspace) {
        Coils coils = band == 0 ? requireCoils() : bands.get(band);
        return coils.nullSpace(modelledCoils(), neighbourhood(), Coils.RankChoice.of(settings), workspace);
    }
}
