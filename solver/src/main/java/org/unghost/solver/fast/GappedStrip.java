package org.unghost.solver.fast;

import java.lang.foreign.MemorySegment;
import org.unghost.bindings.Blas;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.RowBatches;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.operator.ConjugateGradients;
import org.unghost.solver.work.Workspace;

/**
 * One strip of columns of a scan whose pattern has gaps, as with partial Fourier. The direct solve reduces the cost to
 * {@code z^T H z} in the folded images alone, with {@code H = (sum_j Q_j^-1)^-1}; conjugate gradients then minimises
 * that over the missing lines only.
 */
final class GappedStrip {
    private static final ConjugateGradients SOLVER = new ConjugateGradients(30, 1e-3);

    private final Lattice lattice;
    private final MissingLines missing;
    private final Workspace workspace;
    private final AliasedSystem system;
    private final int coils;
    private final Lanes pixel;
    private final Lanes multiplier;
    private final Lanes[] multiplierByGroup;

    /** For each set, its factor and then its inverses. */
    private final MemorySegment tiles;

    private final MemorySegment folded;
    private final MemorySegment product;

    GappedStrip(FieldRows field, Lattice lattice, MissingLines missing, Workspace workspace) {
        this.lattice = lattice;
        this.missing = missing;
        this.workspace = workspace;
        system = new AliasedSystem(field, lattice, workspace);
        coils = field.order() / lattice.groups() / 2;
        pixel = workspace.lanes(field.order());
        multiplier = workspace.lanes(field.order());
        multiplierByGroup = multiplier.split(lattice.groups());
        tiles = workspace.allocateFloats(tileIndex(lattice.sets(), 0));
        folded = workspace.allocateFloats(missing.outputFloats());
        product = workspace.allocateFloats(missing.outputFloats());
    }

    /** Factors the strip's systems, and takes its part of the folded images. */
    void load(Stack guess, Columns columns, int batch, Lanes harmonics) {
        try (Workspace scope = workspace.nested()) {
            RowBatches row = new RowBatches(guess.channels(), coils, guess.columns(), scope);
            for (int set = 0; set < lattice.sets(); set++) {
                system.selectSet(set);
                system.factor(harmonics);
                system.factorEntries().save(tiles, tileIndex(set, 0));
                for (int alias = 0; alias < lattice.period(); alias++) {
                    system.inverseEntries(alias).save(tiles, tileIndex(set, alias + 1));
                }
                row.read(guess, set);
                row.gather(columns, batch, multiplier);
                saveMultiplier(set, folded);
            }
        }
    }

    void findMissingLines() {
        try (Workspace scope = workspace.nested()) {
            MemorySegment gradient = scope.allocateFloats(missing.inputFloats());
            MemorySegment step = scope.allocateFloats(missing.inputFloats());
            applyCost(product.copyFrom(folded), gradient);
            SOLVER.solve(this::applyCostToLines, gradient, step, scope);
            missing.forward(step, product);
            Blas.addScaled(-1, product, folded);
        }
    }

    /** Unfolds the strip into the images, and returns its cost. */
    double store(Stack images, int batch) {
        double cost = 0;
        try (Workspace scope = workspace.nested()) {
            RowBatches row = new RowBatches(images.channels(), coils, pixel.width(), scope);
            for (int set = 0; set < lattice.sets(); set++) {
                loadMultiplier(set, folded);
                multiplier.copyTo(pixel);
                solve(set);
                cost += pixel.dot(multiplier);
                for (int alias = 0; alias < lattice.period(); alias++) {
                    system.inverseEntries(alias).load(tiles, tileIndex(set, alias + 1));
                    system.unfold(alias, multiplier, pixel);
                    row.scatter(pixel, system.unturn(alias), 0);
                    row.writePart(images, set + alias * lattice.sets(), batch * pixel.width());
                }
            }
        }
        return cost;
    }

    private void applyCostToLines(MemorySegment lines, MemorySegment result) {
        missing.forward(lines, product);
        applyCost(product, result);
    }

    /** Multiplies folded images by H in place, and gives the missing lines' part of that. */
    private void applyCost(MemorySegment vector, MemorySegment lines) {
        for (int set = 0; set < lattice.sets(); set++) {
            loadMultiplier(set, vector);
            solve(set);
            saveMultiplier(set, vector);
        }
        missing.adjoint(vector, lines);
    }

    private void solve(int set) {
        system.factorEntries().load(tiles, tileIndex(set, 0));
        system.solve(multiplier);
    }

    private void loadMultiplier(int set, MemorySegment vector) {
        for (int group = 0; group < multiplierByGroup.length; group++) {
            multiplierByGroup[group].load(vector, vectorIndex(group, set));
        }
    }

    private void saveMultiplier(int set, MemorySegment vector) {
        for (int group = 0; group < multiplierByGroup.length; group++) {
            multiplierByGroup[group].save(vector, vectorIndex(group, set));
        }
    }

    private long vectorIndex(int group, int set) {
        return ((long) group * lattice.sets() + set) * multiplierByGroup[0].floats();
    }

    private long tileIndex(int set, int tile) {
        return ((long) set * (lattice.period() + 1) + tile)
                * system.factorEntries().floats();
    }
}
