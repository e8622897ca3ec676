package org.unghost.solver.estimate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;

/** Finds straight lines of phase from no guess at all, and puts the object in its place. */
public final class LineSearch {
    /** In samples: how far the polarities' echoes may lie apart, and how far those of two shots. */
    private static final int POLARITY_REACH = 10;

    private static final int SHOT_REACH = 1;

    /** Shots and polarity are searched in turn, and each answer improves the others. */
    private static final int ROUNDS = 3;

    /** In radians over the object: a line that slides further than this has left its basin. */
    static final double BASIN = 0.6;

    /** Of an object that fills the readout evenly. */
    static final Extent WHOLE_VIEW = new Extent(0, 0.29);

    /** The depth that a search finds in noise stays below this, over the root of the number of pixels. */
    private static final double CHANCE_DEPTH = 4;

    /** A minimum that is deeper than chance by this much has an evidence of one half. */
    private static final double FAIR_DEPTH = 0.1;

    /** A rival line must be better by this share of its own depth. */
    private static final double CLEAR_LEAD = 0.6;

    /** A slice with this much evidence gives way only to a line that has this share of it. */
    private static final double SURE = 0.5;

    private static final double RIVAL = 0.7;

    /** Unfolding set by set takes as long as there are groups. With more than these, a Fourier transform is quicker. */
    private static final int MOST_GROUPS_BY_SETS = 16;

    private final Evidence evidence;
    private final Aliasing aliasing;
    private final int groups;
    private final boolean byImage;
    private final Objective objective;

    /** For the leading groups. */
    LineSearch(Evidence evidence, int groups) {
        this.evidence = evidence;
        this.groups = groups;
        aliasing = evidence.aliasing();
        // Coils too few to unfold one shot make a cost too shallow to search.
        byImage = !evidence.coilsDecide() || (maps() > 1 && aliasing.aliases() == groups);
        objective = byImage ? evidence.prior() : evidence.residual(Sites.sparse(aliasing, groups));
    }

    /** What a fully sampled slice's own lines say, once it has heard any line that its stack has voted for. */
    public static Alignment align(Evidence evidence, @Nullable LinearPhase voted) {
        LineSearch search = new LineSearch(evidence, evidence.aliasing().groups());
        Alignment own = search.placed(search.search(search.none(), true), true);
        if (voted == null
                || (own.evidence() > 0 && own.extent().size(voted.minus(own.polarity()), 2 * Math.PI) < BASIN / 2)) {
            return own;
        }
        PhaseMaps start = search.none();
        start.addLine(0, PhaseMaps.POLARITY, voted);
        Alignment heeded = search.placed(search.search(start, false), false);
        if (heeded.evidence() == 0 || own.extent().size(voted.minus(heeded.polarity()), 2 * Math.PI) > BASIN) {
            heeded = new Alignment(start, 0, 0, own.extent());
        }
        // A file's slices need not be neighbours.
        return own.evidence() < SURE || heeded.evidence() > RIVAL * own.evidence() ? heeded : own;
    }

    PhaseMaps find() {
        return inPlace(search(none(), true), true);
    }

    /** The shots' lines, with a polarity's phase that is known. */
    PhaseMaps shotsFor(ErrorModel known) {
        PhaseMaps start = byImage ? known.linear() : known.phases();
        return inPlace(search(start.withShots(null), false), false).withPolarityOf(known.phases());
    }

    /** Those that are searched: the polarity's, and one for each further shot. */
    private int maps() {
        return Math.min(groups / 2, aliasing.freeShots());
    }

    private PhaseMaps none() {
        return new PhaseMaps(aliasing.bands(), aliasing.shots());
    }

    /** In a smooth object without air, a wrong phase can darken a whole region. The edges then do not bear it out. */
    private PhaseMaps search(PhaseMaps start, boolean polarityToo) {
        PhaseMaps found = search(start, polarityToo, 1);
        if (!byImage || !polarityToo || depth(found, 0) > FAIR_DEPTH) {
            return found;
        }
        PhaseMaps byEdges = search(start, true, 0);
        return cost(found, 0) - cost(byEdges, 0) > CLEAR_LEAD * depth(byEdges, 0) ? byEdges : found;
    }

    private PhaseMaps search(PhaseMaps start, boolean polarityToo, double trustInAir) {
        PhaseMaps phases = start.copy();
        boolean moved = true;
        for (int round = 0; round < (maps() == 1 ? 1 : ROUNDS) && moved; round++) {
            objective.atScale(trustInAir);
            moved = false;
            for (int map = polarityToo ? 0 : 1; map < maps(); map++) {
                LinearPhase step = LineGrid.improve(
                        this::byColumn, phases, map, map == PhaseMaps.POLARITY ? POLARITY_REACH : SHOT_REACH);
                // Many shots were all searched with the polarity's new line, and another round of them is dear.
                moved |= (map != PhaseMaps.POLARITY || groups <= MOST_GROUPS_BY_SETS)
                        && WHOLE_VIEW.size(step, Math.TAU) > BASIN / 2;
            }
            phases =
                    byImage ? Fit.rough(objective, phases, Orders.of(0, groups)).phases() : phases;
        }
        return phases;
    }

    private double[] byColumn(PhaseMaps lines) {
        if (!byImage || groups <= MOST_GROUPS_BY_SETS) {
            return objective.byColumn(lines);
        }
        try (Workspace scope = evidence.workspace().nested()) {
            return evidence.prior().byColumn(evidence.mergedImages(lines, scope), scope);
        }
    }

    /** By how much the worst offset between the polarities costs more than these lines' own. */
    private double depth(PhaseMaps lines, double trustInAir) {
        PhaseMaps turned = lines.copy();
        turned.addLine(0, PhaseMaps.POLARITY, new LinearPhase(Math.PI / 2, 0));
        return cost(turned, trustInAir) - cost(lines, trustInAir);
    }

    private double cost(PhaseMaps lines, double trustInAir) {
        return Arrays.stream(objective.atScale(trustInAir).byColumn(lines)).sum();
    }

    /** The image looks the same in each of its places, and the coils do not. */
    private PhaseMaps inPlace(PhaseMaps lines, boolean polarityToo) {
        if (!byImage) {
            return lines;
        }
        if (!evidence.isCalibrated()) {
            return placed(lines, polarityToo).phases();
        }
        CoilResidual residual =
                evidence.residual(Sites.sparse(evidence.coils().projection().aliasing(), groups));
        Ambiguity places = new Ambiguity(lines, aliasing, (variant, _) -> -residual.errorOf(variant));
        return places.best(polarityToo).phases();
    }

    private Alignment placed(PhaseMaps lines, boolean polarityToo) {
        try (Workspace scope = evidence.workspace().nested()) {
            Stack images = evidence.images(lines, scope);
            Outline outline = new Outline(images, evidence.prior().meanEnergy(), scope);
            Ambiguity places = new Ambiguity(lines, aliasing, outline);
            double depth = Math.max(depth(lines, 1), depth(lines, 0));
            double excess = Math.max(0, depth - CHANCE_DEPTH / Math.sqrt(images.pixels()));
            return new Alignment(
                    places.best(polarityToo).phases(),
                    excess / (excess + FAIR_DEPTH),
                    places.lead(polarityToo),
                    outline.extent());
        }
    }
}
