package org.unghost.solver.directional;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.unghost.solver.field.Field;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.field.Harmonics;
import org.unghost.solver.field.Moments;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.lowrank.LowRankEngine;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.FoldedSets;

/**
 * Majorise-minimise on the two polarities' images u of every band, {@code [band][polarity]}. The cost is
 *
 * <pre>|z - rest - F u|^2 / mu  +  shots (sum of price |u|^2  +  weight J_r(S(u)) / P)</pre>
 *
 * where F takes u through the first direction and the shots' fitted phases, and the rest, in the other directions,
 * stays as the start found it. A set's system has order 4 J, whatever the coils and shots.
 */
public final class DirectionalEngine implements LowRankEngine {
    /** A pixel's real vector: the real and imaginary parts of both polarities. */
    static final int PIXEL = 4;

    private final Aliasing aliasing;
    private final KeptBounds bounds;
    private final Harmonics harmonics;
    private final double weight;
    private final Workspace workspace;
    private final PolaritySystems systems;
    private final Field[] fields;

    /** The cost without its low-rank term, at the present images. */
    private double misfit;

    /** The bound that the last step reached, from which the next finds the misfit. */
    private double bound = Double.NaN;

    public DirectionalEngine(
            PolaritySystems systems,
            KeptBounds bounds,
            Neighbourhood neighbourhood,
            double weight,
            Workspace workspace) {
        this.systems = systems;
        this.bounds = bounds;
        this.workspace = workspace;
        aliasing = systems.aliasing();
        harmonics = new Harmonics(neighbourhood);
        this.weight = weight * aliasing.shots() / harmonics.waves();
        fields = new Field[aliasing.bands()];
        Arrays.setAll(fields, _ -> Field.zero(harmonics, PIXEL, workspace));
        misfit = systems.startingMisfit();
    }

    /** The most floats that one thread takes: a band's Gram matrix and field, or a strip of missing lines. */
    public static double floats(Aliasing aliasing, int coils, Neighbourhood neighbourhood) {
        int aliases = aliasing.aliases();
        double strip = (double) aliasing.sets()
                * Kernels.WIDEST
                * (2 * aliases * (4 * aliases + 1) + 4 * FoldedSets.entries(aliasing, coils));
        return Math.max(
                Moments.floats(new Harmonics(neighbourhood), PIXEL),
                aliasing.lattice().isComplete() ? 0 : strip);
    }

    @Override
    public double majorise(Stack images) {
        double[] before = new double[fields.length];
        double[] after = new double[fields.length];
        workspace.forEach(fields.length, own -> band -> {
            try (Workspace scope = own.nested()) {
                Moments moments = Moments.of(images.slice(2 * band, 2), 1, harmonics, scope);
                before[band] = Double.isNaN(bound) ? 0 : fields[band].costOf(moments);
                after[band] = bounds.bound(band, moments, weight, fields[band], scope);
            }
        });
        misfit = Double.isNaN(bound) ? misfit : bound - Arrays.stream(before).sum();
        return misfit + Arrays.stream(after).sum();
    }

    @Override
    public double minimise(Stack images) {
        try (Workspace scope = workspace.nested()) {
            List<FieldRows> rows = Stream.of(fields)
                    .map(field -> FieldRows.of(field, aliasing.rows(), scope))
                    .toList();
            if (!aliasing.lattice().isComplete()) {
                DirectionalGaps.fill(systems, rows, scope);
            }
            Columns columns = aliasing.batches(scope);
            Lanes[] atColumns = harmonics.atColumns(columns, scope);
            double[] costs = new double[aliasing.sets()];
            scope.forEach(aliasing.sets(), own -> {
                TiedSystem system = new TiedSystem(systems, rows, own);
                SetRows output = aliasing.rowsOf(images, own);
                ComplexTile byAlias =
                        ComplexTile.of(system.solution(), 2, aliasing.aliases()).transposed();
                return set -> {
                    system.selectSet(set);
                    for (int batch = 0; batch < columns.batches(); batch++) {
                        system.factor(batch, atColumns[batch]);
                        system.solveForData();
                        output.scatter(batch, byAlias);
                    }
                    costs[set] = system.cost();
                    output.write(set);
                };
            });
            bound = Arrays.stream(costs).sum();
            return bound;
        }
    }

    @Override
    public int rank() {
        return bounds.penalty(0).rank();
    }

    @Override
    public float[] singularValues() {
        return bounds.penalty(0).singularValues();
    }
}
