package org.unghost.solver.estimate;

import java.util.ArrayList;
import java.util.List;
import org.unghost.solver.calibration.CentralLines;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.BandCalibration;
import org.unghost.solver.unfold.CoilImages;
import org.unghost.solver.unfold.CoilModel;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;

/** A series' calibration as it fits the scan: moved along the phase encoding, and refined from the scan's own lines. */
public final class FittedCalibration {
    /** Where more of the signal than this lies on a fold of the object, two places share a pixel. */
    private static final double FOLDED = 0.25;

    /** Beyond this many unknowns in a set, further directions cost more time than they are worth. */
    private static final int MOST_UNKNOWNS = 64;

    /** Further directions must explain this share of the residual, and more than they would of noise. */
    private static final double LEAST_GAIN = 0.03;

    /** Shots' rough phases are themselves fitted to the noise, and leave errors that a further direction takes up too. */
    private static final double OVER_CHANCE_IF_ROUGH = 2;

    private final List<BandCalibration> bands;
    private final CoilModel model;
    private double displacement;
    private boolean refined;
    private double unrefinedShare;

    /** Its memory is that of {@code owner}. */
    public FittedCalibration(Aliasing aliasing, List<BandCalibration> bands, Workspace owner, Workspace workspace) {
        this(aliasing, bands, directionsFor(aliasing, bands, workspace), owner, workspace);
    }

    /** With so many directions at a pixel. */
    public FittedCalibration(
            Aliasing aliasing, List<BandCalibration> bands, int directions, Workspace owner, Workspace workspace) {
        this.bands = List.copyOf(bands);
        int coils = bands.getFirst().nullSpace().coils();
        model = CoilModel.allocate(aliasing, new CoilModel.Shape(Math.min(directions, coils), coils), owner);
        model.place(bands, 0, workspace);
    }

    /** One direction for each place that a pixel shows, and one for how its coils vary across the pixel. */
    private static int directionsFor(Aliasing aliasing, List<BandCalibration> bands, Workspace workspace) {
        int most = mostDirections(aliasing.aliases());
        return most > 2 && bands.stream().anyMatch(band -> band.foldedShare(workspace) > FOLDED) ? most : 2;
    }

    /** For sets of so many pixels. */
    public static int mostDirections(int aliases) {
        return 4 * aliases <= MOST_UNKNOWNS ? 4 : 2;
    }

    public CoilModel model() {
        return model;
    }

    /** How many rows of the lattice the scan lies further along than the calibration. */
    public double displacement() {
        return displacement;
    }

    public boolean isRefined() {
        return refined;
    }

    /** Moves the calibration scan's own model, which also undoes any refinement, and renews the frame's projection. */
    void displaceTo(double rows, Projection projection, Workspace workspace) {
        if (rows != displacement || refined) {
            displacement = rows;
            refined = false;
            model.place(bands, rows, workspace);
            projection.renew(workspace);
        }
    }

    /** Takes up every direction, for a search. */
    void widen(Projection projection, Workspace workspace) {
        use(model.mostDirections(), projection, workspace);
    }

    /** Drops the further directions unless the frame needs them, which makes a set's system half as large. Says whether it did. */
    boolean narrow(Projection projection, PhaseMaps phases, Workspace workspace) {
        CoilResidual all = CoilResidual.inFewSets(projection, model.directions(), workspace);
        CoilResidual first = CoilResidual.inFewSets(projection, 1, workspace);
        double chance = first.errorOfNoise(phases) / all.errorOfNoise(phases) - 1;
        double gain = first.misfit() / all.misfit() - 1;

        double bar = phases.rough() == null ? chance : OVER_CHANCE_IF_ROUGH * chance;
        return gain < Math.max(LEAST_GAIN, bar) && use(1, projection, workspace);
    }

    private boolean use(int directions, Projection projection, Workspace workspace) {
        boolean changes = directions != model.directions();
        if (changes) {
            model.use(directions, workspace);
            projection.renew(workspace);
        }
        return changes;
    }

    /** The share of a frame's energy that it left unexplained before it was refined; 0 if it was not. */
    public double unrefinedShare() {
        return refined ? unrefinedShare : 0;
    }

    /** Widens each band's calibration by what the frame's own image shows. */
    void refine(Projection projection, Fit fit, Workspace workspace) {
        unrefinedShare = fit.misfit() / projection.data().meanEnergy();
        Aliasing aliasing = model.aliasing();
        try (Workspace scope = workspace.nested()) {
            Stack images = CoilImages.ofShared(projection, fit.phases(), scope);
            List<BandCalibration> widened = new ArrayList<>();
            for (int band = 0; band < bands.size(); band++) {
                Stack first = images.slice(band * aliasing.groups() * model.coils(), model.coils());
                CentralLines own =
                        CentralLines.ofImages(first, aliasing.lattice().train(), scope);
                CentralLines given = bands.get(band).lines().moved(displacement / aliasing.rows(), scope);
                widened.add(new BandCalibration(own, bands.get(band).nullSpace().ofBoth(own, given, scope)));
            }
            refined = true;
            model.place(widened, 0, scope);
        }
        projection.renew(workspace);
    }
}
