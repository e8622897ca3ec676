package org.unghost.solver.unfold;

import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * One thread's solver for the image that the leading groups share. For a set and a batch of columns it minimises
 *
 * <pre>sum over groups g of |z_g - sum_j b_gj E_j m_j|^2 + mu sum of price |m|^2</pre>
 */
public final class SetSystem {
    private final ProjectedSet projected;
    private final CoilModel model;
    private final Kernels kernels;
    private final SetPhases phases;
    private final NormalEquations equations;

    private final ComplexTile overlaps;
    private final ComplexTile products;

    private final ComplexTile data;

    private final ComplexTile factors;
    private final Lanes turnedEntries;
    private final ComplexTile turned;
    private final ComplexTile[] turnedRuns;
    private final ComplexTile[] solutionRuns;
    private final ComplexTile residual;
    private final Lanes cost;
    private int set;

    /** For the leading groups and directions, as many as given. */
    public SetSystem(Projection projection, PhaseMaps maps, int groups, int directions, Workspace workspace) {

        model = projection.model();
        int aliases = model.aliasing().aliases();
        int order = directions * aliases;

        kernels = workspace.kernels();
        phases = new SetPhases(model.aliasing(), maps, workspace);
        projected = new ProjectedSet(projection, groups, directions, workspace);
        overlaps = projected.overlaps();
        products = overlaps.columns(0, order);
        data = projected.data();
        factors = workspace.complex(groups, aliases);
        equations = new NormalEquations(model, overlaps, factors, data, workspace);
        turnedEntries = workspace.lanes(2 * groups * order);
        turned = ComplexTile.of(turnedEntries, groups, order);
        turnedRuns = new ComplexTile[directions];
        solutionRuns = new ComplexTile[directions];
        for (int k = 0; k < directions; k++) {
            turnedRuns[k] = turned.columns(k * aliases, aliases);
            solutionRuns[k] = equations.solution().columns(k * aliases, aliases).repeated(groups, aliases);
        }
        residual = workspace.complex(groups, order);
        cost = workspace.lanes(1);
    }

    public void selectSet(int selected) {
        set = selected;
        phases.selectSet(set);
    }

    /** Takes a batch of the selected set. */
    public void load(int batch) {
        projected.load(set, batch);
        phases.write(batch, factors);
    }

    /** Takes a batch, and factors its matrix. */
    public void prepare(int batch) {
        load(batch);
        equations.prepare();
    }

    /** Finds the image with the prepared factors. */
    public void apply() {
        equations.apply();
    }

    /** The minimum in each lane. Rounding may leave it just below zero. */
    public Lanes cost() {
        equations.explained(kernels, cost);
        cost.negate();
        projected.addEnergy(cost);
        return cost;
    }

    /** In each lane, how many complex numbers of noise the solution takes up. It overwrites the solution. */
    public double[] freedomTaken() {
        return equations.freedomTaken();
    }

    /** Finds {@link #turned} and returns its entries. */
    public Lanes turn() {
        for (int k = 0; k < turnedRuns.length; k++) {
            kernels.complex().multiply(factors, solutionRuns[k], turnedRuns[k]);
        }
        return turnedEntries;
    }

    /** Finds {@link #turned} and {@link #residual}. */
    public void findResidual() {
        turn();
        kernels.complex().product(turned, products, residual);
        kernels.complex().add(1, data, -1, residual);
    }

    /** The problem of one shot alone, on the data or on the residual. */
    public NormalEquations ofShot(int shot, boolean onResidual, Workspace workspace) {
        return new NormalEquations(
                model,
                overlaps,
                factors.block(2 * shot, 0, 2, factors.columns()),
                (onResidual ? residual : data).block(2 * shot, 0, 2, data.columns()),
                workspace);
    }

    /** b, as {@code [group][alias]}. */
    public ComplexTile factors() {
        return factors;
    }

    /** m, as one row. */
    public ComplexTile solution() {
        return equations.solution();
    }

    /** {@code b m}, as {@code [group][unknown]}. */
    public ComplexTile turned() {
        return turned;
    }

    /** What the solution leaves of each group's data, along the directions: {@code [group][unknown]}. */
    public ComplexTile residual() {
        return residual;
    }
}
