package org.unghost.solver.unfold;

import java.util.List;
import java.util.stream.IntStream;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.grid.TileStore;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.model.Lattice;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.runtime.Workspace;

/**
 * Which pixels fall on each other. A set holds {@code period} pixels of every band, numbered {@code band * period + i}.
 * Each band stays where its blips have moved it until its image is written.
 *
 * @param shifts how far each band is moved along the phase encoding, in fields of view
 */
public record Aliasing(Lattice lattice, int columns, List<Double> shifts) {
    /** Of a slice that was excited alone. */
    public static Aliasing ofOneBand(Measurements data) {
        return new Aliasing(data.lattice(), data.columns(), List.of(0.0));
    }

    public int bands() {
        return shifts.size();
    }

    public int groups() {
        return lattice.groups();
    }

    public int shots() {
        return lattice.groups() / 2;
    }

    /** The shots that may each have a phase of their own. */
    public int freeShots() {
        return lattice.train().freeShots();
    }

    public int rows() {
        return lattice.rows();
    }

    public int sets() {
        return lattice.sets();
    }

    /** J: the pixels in a set. */
    public int aliases() {
        return lattice.period() * bands();
    }

    public int band(int alias) {
        return alias / lattice.period();
    }

    public int row(int set, int alias) {
        return set + alias % lattice.period() * lattice.sets();
    }

    /** How far a band is moved, in rows. */
    public double shiftInRows(int band) {
        return shifts.get(band) * rows();
    }

    /** The whole rows of that. */
    public int roll(int band) {
        return (int) Math.rint(shiftInRows(band));
    }

    /** Whether a band lies so near a whole row that it goes back to its place without a Fourier transform. */
    public boolean movesByWholeRows(int band) {
        return Math.abs(shiftInRows(band) - roll(band)) <= 1e-4;
    }

    /** Where a row lies in its band's own field of view, from -1/2 up to 1/2. */
    public double position(int band, int row) {
        double moved = Columns.position(row, rows()) - shifts.get(band);
        return moved - Math.floor(moved + 0.5);
    }

    public double foldAngle(int group, int alias) {
        return lattice.foldAngle(group, alias % lattice.period());
    }

    /** All columns, cut into the kernels' batches. */
    public Columns batches(Workspace workspace) {
        return new Columns(columns, workspace.kernels().width());
    }

    public int[] allSets() {
        return IntStream.range(0, sets()).toArray();
    }

    /** One thread's copy of a set's rows of {@code [band][channel]}. */
    public SetRows rowsOf(Stack images, Workspace workspace) {
        return new SetRows(images, bands(), lattice.period(), workspace);
    }

    /** A store of so many entries for each set and batch. */
    public TileStore tiles(int entries, Workspace workspace) {
        return new TileStore(sets(), batches(workspace).batches(), entries, workspace);
    }

    /** The most floats that such {@link #tiles} take, on any processor. */
    public double floats(double entries) {
        return entries * sets() * Math.ceilDiv(columns, Kernels.WIDEST) * Kernels.WIDEST;
    }
}
