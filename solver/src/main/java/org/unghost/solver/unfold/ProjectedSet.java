package org.unghost.solver.unfold;

import java.util.Arrays;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/** One thread's copy of a set's inner products, and of its data along the directions, for a batch of columns. */
public final class ProjectedSet {
    private final Projection projection;
    private final Kernels kernels;
    private final Lanes overlapEntries;
    private final ComplexTile overlaps;
    private final Lanes dataEntries;
    private final ComplexTile data;
    private final Lanes[] energies;

    /** For the leading groups and directions, as many as given. */
    public ProjectedSet(Projection projection, int groups, int directions, Workspace workspace) {
        this.projection = projection;
        kernels = workspace.kernels();
        int order = directions * projection.aliasing().aliases();
        int stride = projection.model().unknowns() + 1;
        overlapEntries = workspace.lanes(2 * order * stride);
        overlaps = ComplexTile.of(overlapEntries, order, stride);
        dataEntries = workspace.lanes(2 * groups * stride);
        data = ComplexTile.of(dataEntries, groups, stride).columns(0, order);
        energies = new Lanes[groups];
        Arrays.setAll(energies, group -> dataEntries.slice(2 * ((group + 1) * stride - 1), 1));
    }

    public void load(int set, int batch) {
        projection.model().loadOverlaps(set, batch, overlapEntries);
        projection.load(set, batch, dataEntries);
    }

    /** {@code [unknown][unknown of the model, and then the price]}. */
    public ComplexTile overlaps() {
        return overlaps;
    }

    /** p, as {@code [group][unknown]}. */
    public ComplexTile data() {
        return data;
    }

    /** Adds the energy of the groups' data in all coils. */
    public void addEnergy(Lanes sum) {
        for (Lanes energy : energies) {
            kernels.addScaled(1, energy, sum);
        }
    }
}
