package org.unghost.solver.directional;

import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.ProjectedSet;
import org.unghost.solver.unfold.SetPhases;
import org.unghost.solver.unfold.SharedImage;

/**
 * One thread's maker of the {@link PolaritySystems}, and of the images that the steps start from. It works along the
 * directions, so its time does not grow with the coils.
 */
final class SystemBuilder {
    /** Gives a pixel that is zero the phase 0. Its square is still in range. */
    private static final float TINY = 1e-15f;

    private final SharedImage start;
    private final Aliasing aliasing;
    private final Kernels realKernels;
    private final ComplexKernels kernels;
    private final int batches;
    private final GroupFactors factors;
    private final ComplexTile unturnsOfFirstShot;
    private final SetPhases phases;
    private final SetRows smoothRows;
    private final Lanes[] smoothPixels;
    private final ComplexTile smooth;
    private final ComplexTile smoothForEachGroup;
    private final ComplexTile tiny;
    private final ProjectedSet projected;
    private final Lanes turnedEntries;
    private final Part first;
    private final Part others;
    private final ComplexTile firstShot;
    private final ComplexTile overlapsWithOthers;
    private final ComplexTile explainedByOthers;
    private final ComplexTile otherConjugates;
    private final Lanes sumEntries;
    private final ComplexTile sumOverOthers;
    private final ComplexTile firstOverlaps;
    private final ComplexTile firstDiagonal;
    private final ComplexTile prices;
    private final Lanes leftEntries;
    private final ComplexTile left;
    private final SetRows imageRows;
    private final ComplexTile imagesByAlias;
    private final Lanes scratch;
    private final Lanes misfit;

    /** What the groups see of the start in some directions, and their data along those: {@code [group][unknown]}. */
    private record Part(ComplexTile start, ComplexTile data) {}

    /** {@code outside} holds the phases that the images leave out, besides that of {@code smoothed}. */
    SystemBuilder(PolaritySystems systems, Stack smoothed, PhaseMaps outside, Workspace own) {
        start = systems.start();
        aliasing = systems.aliasing();
        int aliases = aliasing.aliases();
        int groups = aliasing.groups();
        int unknowns = start.model().unknowns();
        realKernels = own.kernels();
        kernels = realKernels.complex();
        batches = aliasing.batches(own).batches();
        factors = new GroupFactors(systems, own);
        unturnsOfFirstShot = factors.factors().block(0, 0, 2, aliases).conjugate();
        phases = new SetPhases(aliasing, outside, own);

        smoothRows = aliasing.rowsOf(smoothed, own);
        Lanes smoothEntries = own.lanes(2 * aliases);
        smoothPixels = smoothEntries.split(aliases);
        smooth = ComplexTile.of(smoothEntries, 1, aliases);
        smoothForEachGroup = smooth.repeated(groups, aliases);
        Lanes tinyEntries = own.lanes(2);
        tinyEntries.fill(0, 1, TINY);
        tiny = ComplexTile.of(tinyEntries, 1, 1).repeated(1, aliases);

        projected = new ProjectedSet(start.projection(), groups, start.model().directions(), own);
        turnedEntries = start.newTile(own);
        ComplexTile turned = start.view(turnedEntries);
        first = new Part(turned.columns(0, aliases), projected.data().columns(0, aliases));
        others = new Part(
                turned.columns(aliases, unknowns - aliases), projected.data().columns(aliases, unknowns - aliases));
        firstShot = turned.block(0, 0, 2, aliases);
        overlapsWithOthers = projected.overlaps().columns(aliases, unknowns - aliases);
        explainedByOthers = own.complex(groups, unknowns);
        otherConjugates = others.start.conjugate();
        sumEntries = own.lanes(2);
        sumOverOthers = ComplexTile.of(sumEntries, 1, 1).repeated(groups, unknowns - aliases);
        firstOverlaps = projected.overlaps().block(0, 0, aliases, aliases);
        firstDiagonal = firstOverlaps.diagonal();
        prices = projected.overlaps().block(0, unknowns, aliases, 1);

        leftEntries = own.lanes(2 * groups * aliases);
        left = ComplexTile.of(leftEntries, groups, aliases);
        imageRows = aliasing.rowsOf(systems.images(), own);
        imagesByAlias = factors.images().transposed();
        scratch = own.lanes(1);
        misfit = own.lanes(1);
    }

    /** Returns the set's misfit at the starting images, times mu. */
    double build(int set) {
        misfit.fill(0, 1, 0);
        phases.selectSet(set);
        smoothRows.read(set);
        for (int batch = 0; batch < batches; batch++) {
            findFactors(batch);
            factors.save(set, batch);
            projected.load(set, batch);
            start.turned().load(set, batch, turnedEntries);
            removeOtherDirections();
            kernels.copy(first.data, factors.seen());
            factors.saveRight(set, batch);
            findImages();
            imageRows.scatter(batch, imagesByAlias);
            addMisfit();
        }
        imageRows.write(set);
        return misfit.sum();
    }

    private void findFactors(int batch) {
        smoothRows.gather(batch, smooth);
        kernels.add(1, tiny, 1, smooth);
        for (Lanes pixel : smoothPixels) {
            realKernels.normalise(pixel, scratch);
        }
        phases.write(batch, factors.factors());
        kernels.multiply(factors.factors(), smoothForEachGroup, factors.factors());
    }

    /** Takes their part out of the data, whose energy then is the constant. */
    private void removeOtherDirections() {
        factors.constant().fill(0, 1, 0);
        projected.addEnergy(factors.constant());
        if (others.start.columns() > 0) {
            sumEntries.fill(0, 2, 0);
            kernels.multiply(1, otherConjugates, others.data, 1, sumOverOthers);
            kernels.product(others.start, overlapsWithOthers, explainedByOthers);
            kernels.add(-1, explainedByOthers, 1, projected.data());
            kernels.multiply(1, otherConjugates, others.data, 1, sumOverOthers);
            realKernels.addScaled(-1, sumEntries, factors.constant());
        }
    }

    /** The start's, with each polarity's share of the residual. */
    private void findImages() {
        kernels.multiply(firstShot, unturnsOfFirstShot, factors.images());
        kernels.product(first.start, firstOverlaps, factors.seen());
        kernels.add(1, first.data, -1, factors.seen());
        kernels.add(1f / (aliasing.shots() * aliasing.aliases()), factors.turnBack(), 1, factors.images());
    }

    private void addMisfit() {
        kernels.add(start.model().residualVariance(), prices, 1, firstDiagonal);
        kernels.product(factors.turn(), firstOverlaps, left);
        kernels.add(-2, first.data, 1, left);
        realKernels.combine(leftEntries, factors.seenEntries(), scratch);
        realKernels.addScaled(1, factors.constant(), scratch);
        realKernels.addScaled(1, scratch, misfit);
    }
}
