package org.unghost.solver.directional;

import java.util.List;
import org.unghost.solver.fast.GapSolver;
import org.unghost.solver.fast.MissingLines;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.TileStore;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.FoldedSets;

/**
 * Finds the lines that a scan's pattern lacks, as with partial Fourier, and adds them to the frame's folded data. With
 * u eliminated, a step's cost is {@code z^H (z - F K^-1 F^H z)}, and {@link GapSolver} minimises that.
 */
final class DirectionalGaps {

    private final FoldedSets data;
    private final int sets;
    private final Kernels kernels;
    private final TiedSystem system;
    private final SetOperator operator;
    private final GapSolver gaps;
    private final TileStore factorisations;
    private final ComplexTile images;
    private final ComplexTile folded;
    private final Lanes tile;

    private DirectionalGaps(PolaritySystems systems, List<FieldRows> fields, MissingLines missing, Workspace own) {
        data = systems.start().projection().data();
        sets = systems.aliasing().sets();
        kernels = own.kernels();
        system = new TiedSystem(systems, fields, own);
        operator = new SetOperator(systems, own);
        gaps = new GapSolver(missing, own);
        factorisations = new TileStore(sets, 1, system.factorEntries().count(), own);
        images = ComplexTile.of(system.solution(), 2, systems.aliasing().aliases());
        folded = data.view(gaps.tile());
        tile = data.newTile(own);
    }

    static void fill(PolaritySystems systems, List<FieldRows> fields, Workspace workspace) {
        Aliasing aliasing = systems.aliasing();
        Columns columns = aliasing.batches(workspace);
        Lanes[] harmonics = fields.getFirst().harmonics().atColumns(columns, workspace);
        int run = systems.start().model().coils() * workspace.kernels().width();
        MissingLines missing = new MissingLines(aliasing.lattice(), run, workspace);
        workspace.forEach(columns.batches(), own -> {
            DirectionalGaps strip = new DirectionalGaps(systems, fields, missing, own);
            return batch -> strip.fill(batch, harmonics[batch]);
        });
    }

    private void fill(int batch, Lanes harmonics) {
        for (int set = 0; set < sets; set++) {
            system.selectSet(set);
            system.factor(batch, harmonics);
            factorisations.save(set, 0, system.factorEntries());
            operator.loadData(set, batch).copyTo(gaps.tile());
            gaps.save(set);
        }
        gaps.findMissingLines(set -> applyCost(set, batch));
        for (int set = 0; set < sets; set++) {
            gaps.loadChange(set);
            data.tiles().load(set, batch, tile);
            kernels.addScaled(1, gaps.tile(), tile);
            data.tiles().save(set, batch, tile);
            operator.renewRight(set, batch);
        }
    }

    private void applyCost(int set, int batch) {
        operator.load(set, batch);
        factorisations.load(set, 0, system.factorEntries());
        kernels.complex().copy(operator.adjoint(folded), images);
        system.solve();
        operator.subtract(images, folded);
    }
}
