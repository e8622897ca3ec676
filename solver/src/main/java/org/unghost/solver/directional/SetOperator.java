package org.unghost.solver.directional;

import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.CoilModel;
import org.unghost.solver.unfold.FoldedSets;
import org.unghost.solver.unfold.SetDirections;
import org.unghost.solver.unfold.SharedImage;

/** One thread's F for a set and a batch of columns: from the polarities' images u to each group's folded coils. */
final class SetOperator {
    private final SharedImage start;
    private final Kernels realKernels;
    private final ComplexKernels kernels;
    private final GroupFactors factors;
    private final SetDirections directions;
    private final ComplexTile firstByCoil;
    private final ComplexTile firstConjugates;
    private final ComplexTile restByCoil;
    private final Lanes turnedEntries;
    private final ComplexTile rest;
    private final Lanes dataEntries;
    private final ComplexTile data;
    private final ComplexTile coils;

    SetOperator(PolaritySystems systems, Workspace workspace) {
        start = systems.start();
        realKernels = workspace.kernels();
        kernels = realKernels.complex();
        CoilModel model = start.model();
        int aliases = model.aliasing().aliases();
        int others = model.unknowns() - aliases;
        factors = new GroupFactors(systems, workspace);
        directions = new SetDirections(model, model.directions(), workspace);
        firstByCoil = directions.vectors().transposed().columns(0, aliases);
        firstConjugates = firstByCoil.transposed().conjugate();
        restByCoil = directions.vectors().transposed().columns(aliases, others);
        turnedEntries = start.newTile(workspace);
        rest = start.view(turnedEntries).columns(aliases, others);
        FoldedSets folded = start.projection().data();
        dataEntries = folded.newTile(workspace);
        data = folded.view(dataEntries);
        coils = workspace.complex(model.aliasing().groups(), model.coils());
    }

    /** Reads what {@link #adjoint} and {@link #subtract} need. */
    void load(int set, int batch) {
        factors.load(set, batch);
        directions.loadFirst(set, batch);
    }

    /** Returns the folded data less what the other directions explain. */
    Lanes loadData(int set, int batch) {
        directions.load(set, batch);
        start.turned().load(set, batch, turnedEntries);
        start.projection().data().tiles().load(set, batch, dataEntries);
        kernels.product(rest, restByCoil, coils);
        kernels.add(-1, coils, 1, data);
        return dataEntries;
    }

    /** Stores r and the constant for folded data that has changed. */
    void renewRight(int set, int batch) {
        factors.load(set, batch);
        loadData(set, batch);
        kernels.product(data, firstConjugates, factors.seen());
        realKernels.combine(dataEntries, dataEntries, factors.constant());
        factors.saveRight(set, batch);
    }

    /** {@code F^H z}, as {@code [polarity][alias]}. Valid until the next call. */
    ComplexTile adjoint(ComplexTile folded) {
        kernels.product(folded, firstConjugates, factors.seen());
        return factors.turnBack();
    }

    /** Takes {@code F u} from folded data. */
    void subtract(ComplexTile u, ComplexTile folded) {
        kernels.copy(u, factors.images());
        kernels.product(factors.turn(), firstByCoil, coils);
        kernels.add(-1, coils, 1, folded);
    }
}
