package org.unghost.solver.prepare;

import static org.unghost.solver.prepare.SampleEnergies.ALL_COILS;
import static org.unghost.solver.prepare.SampleEnergies.NO_ROW;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the runs of samples that stand far above their neighbours in every direction: along the line, in the lines
 * beside it, and in the next lines of its own group. {@link EchoPeaks} then acquits those that an object can explain.
 */
final class SpikeSearch {
    /** In energy, over the neighbours. It is less than a spike needs: lesser peaks show that an object is periodic. */
    private static final double CONTRAST = 8;

    /** A sample beside the peak belongs to the spike above this contrast. */
    private static final double SKIRT_CONTRAST = 5;

    /** In samples: how far a spike may reach from its peak, and the stretch beyond that it is compared with. */
    private static final int REACH = 6;

    private static final int FLANK = 6;

    /** A spike with less than this share of a frame's energy changes its image by under 0.1%. */
    private static final double HARMLESS = 1e-6;

    private final SampleEnergies energies;
    private final int coils;
    private final int samples;
    private final double least;
    private final float screenContrast;
    private final List<Spike> suspects = new ArrayList<>();

    private SpikeSearch(SampleEnergies energies) {
        this.energies = energies;
        coils = energies.lines().channels();
        samples = energies.lines().columns();
        least = HARMLESS * energies.total();
        // One coil of many adds little to their sum.
        screenContrast = (float) Math.max(2, CONTRAST / 2 / coils);
    }

    /** The spikes, in the order of their rows. The energies no longer hold them afterwards. */
    static List<Spike> in(SampleEnergies energies) {
        SpikeSearch search = new SpikeSearch(energies);
        for (int row = 0; row < energies.lines().rows(); row++) {
            search.screen(row);
        }
        return search.suspects.isEmpty() ? List.of() : EchoPeaks.without(search.suspects, energies);
    }

    /** Passes on the peaks that stand above the same sample in the weaker of the two lines beside them. */
    private void screen(int row) {
        int below = energies.beside(row, -1);
        int above = energies.beside(row, 1);
        if (below == NO_ROW && above == NO_ROW) {
            return;
        }
        below = below == NO_ROW ? above : below;
        above = above == NO_ROW ? below : above;
        for (int sample = 0;
                (sample = energies.nextAbove(row, sample, below, above, screenContrast, least)) < samples;
                sample++) {
            if (isPeak(row, sample)) {
                Spike spike = examine(row, sample);
                if (spike != null) {
                    suspects.add(spike);
                    sample = spike.last();
                }
            }
        }
    }

    private boolean isPeak(int row, int peak) {
        float energy = energies.of(row, peak);
        for (int sample = Math.max(0, peak - 2); sample <= Math.min(samples - 1, peak + 2); sample++) {
            if (energies.of(row, sample) > energy) {
                return false;
            }
        }
        return true;
    }

    private @Nullable Spike examine(int row, int peak) {
        Level beside = new Level(ALL_COILS);
        beside.add(energies.beside(row, -1), peak - 1, peak + 1);
        beside.add(energies.beside(row, 1), peak - 1, peak + 1);
        if (energies.of(row, peak) < screenContrast * beside.mean()) {
            return null;
        }
        int strongest = 0;
        float most = 0;
        for (int coil = 0; coil < coils; coil++) {
            float energy = energies.of(coil, row, peak);
            if (energy > most) {
                most = energy;
                strongest = coil;
            }
        }
        Spike inAll = inCoil(ALL_COILS, row, peak);
        if (coils == 1 || most < energies.of(row, peak) / 3) {
            return inAll;
        }
        double others = energies.of(row, peak) - most;
        if (inAll != null && others > SKIRT_CONTRAST * inAll.background() + 1e-6 * most) {
            return inAll;
        }
        Spike inOne = inCoil(strongest, row, peak);
        return inOne != null ? inOne : inAll;
    }

    private @Nullable Spike inCoil(int coil, int row, int peak) {
        double limit = energies.of(coil, row, peak) / CONTRAST;
        Level beside = new Level(coil);
        Level inGroup = new Level(coil);
        for (int steps = -2; steps <= 2; steps++) {
            if (steps != 0) {
                beside.add(energies.beside(row, steps), peak - 2, peak + 2);
                inGroup.add(energies.besideInGroup(row, steps), peak - 1, peak + 1);
            }
        }
        double across = Math.max(beside.mean(), inGroup.mean());
        if (!(across < limit)) {
            return null;
        }
        int first = end(coil, row, peak, -1, across);
        int last = end(coil, row, peak, 1, across);
        Level along = new Level(coil);
        along.add(row, first - FLANK, first - 1);
        along.add(row, last + 1, last + FLANK);
        return along.mean() < limit
                ? new Spike(row, first, peak, last, coil, energies.of(coil, row, peak), Math.max(across, along.mean()))
                : null;
    }

    /** The last sample of the run from a peak in one direction. */
    private int end(int coil, int row, int peak, int direction, double background) {
        int end = peak;
        while (Math.abs(end - peak) < REACH
                && energies.holds(row, end + direction)
                && energies.of(coil, row, end + direction) > SKIRT_CONTRAST * background) {
            end += direction;
        }
        return end;
    }

    /** The mean energy of some samples, in which the largest counts as the second largest: it may be a spike too. */
    private final class Level {
        private final int coil;
        private int count;
        private double largest;
        private double second;
        private double rest;

        Level(int coil) {
            this.coil = coil;
        }

        void add(int row, int first, int last) {
            for (int sample = first; sample <= last; sample++) {
                if (energies.holds(row, sample)) {
                    double energy = energies.of(coil, row, sample);
                    double lesser = Math.min(energy, largest);
                    largest = Math.max(energy, largest);
                    second = Math.max(second, lesser);
                    rest += lesser;
                    count++;
                }
            }
        }

        double mean() {
            return count == 0 ? 0 : (rest + second) / count;
        }
    }
}
