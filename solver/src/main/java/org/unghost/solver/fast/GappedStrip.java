package org.unghost.solver.fast;

import org.unghost.solver.field.FieldRows;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.RowBatches;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.grid.TileStore;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.work.Workspace;

/** One strip of columns of a scan whose pattern has gaps, as with partial Fourier. H is {@code (sum_j Q_j^-1)^-1}. */
final class GappedStrip {

    private final Lattice lattice;
    private final Workspace workspace;
    private final AliasedSystem system;
    private final GapSolver gaps;
    private final int coils;
    private final Lanes pixel;

    /** For each set, its factor and then its inverses. */
    private final TileStore tiles;

    GappedStrip(FieldRows field, Lattice lattice, MissingLines missing, Workspace workspace) {
        this.lattice = lattice;
        this.workspace = workspace;
        system = new AliasedSystem(field, lattice, workspace);
        gaps = new GapSolver(missing, workspace);
        coils = field.order() / lattice.groups() / 2;
        pixel = workspace.lanes(field.order());
        tiles = new TileStore(
                lattice.sets(), lattice.period() + 1, system.factorEntries().count(), workspace);
    }

    /** Factors the strip's systems, and takes its part of the folded images. */
    void load(Stack guess, Columns columns, int batch, Lanes harmonics) {
        try (Workspace scope = workspace.nested()) {
            RowBatches row = new RowBatches(guess.channels(), coils, guess.columns(), scope);
            for (int set = 0; set < lattice.sets(); set++) {
                system.selectSet(set);
                system.factor(harmonics);
                tiles.save(set, 0, system.factorEntries());
                for (int alias = 0; alias < lattice.period(); alias++) {
                    tiles.save(set, alias + 1, system.inverseEntries(alias));
                }
                row.read(guess, set);
                row.gather(batch, gaps.tile());
                gaps.save(set);
            }
        }
    }

    void findMissingLines() {
        gaps.findMissingLines(this::solve);
    }

    /** Unfolds the strip into the images, and returns its cost. */
    double store(Stack images, int batch) {
        double cost = 0;
        try (Workspace scope = workspace.nested()) {
            RowBatches row = new RowBatches(images.channels(), coils, pixel.width(), scope);
            for (int set = 0; set < lattice.sets(); set++) {
                gaps.load(set);
                gaps.tile().copyTo(pixel);
                solve(set);
                cost += pixel.dot(gaps.tile());
                for (int alias = 0; alias < lattice.period(); alias++) {
                    tiles.load(set, alias + 1, system.inverseEntries(alias));
                    system.unfold(alias, gaps.tile(), pixel);
                    row.scatter(pixel, system.unturn(alias), 0);
                    row.writePart(images, set + alias * lattice.sets(), batch * pixel.width());
                }
            }
        }
        return cost;
    }

    private void solve(int set) {
        tiles.load(set, 0, system.factorEntries());
        system.solve(gaps.tile());
    }
}
