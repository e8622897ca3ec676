package org.unghost.solver.phase;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.RowBatches;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.work.Workspace;

/**
 * Parallel imaging on all groups at once, given their phases. Sharing one image divides the acceleration by the number
 * of groups, which is why this start decides the result.
 */
public final class SharedImage {
    private final Measurements data;
    private final Lattice lattice;
    private final PhaseMaps phases;
    private final Stack folded;
    private final FieldRows field;
    private final Columns columns;
    private final Lanes[] harmonics;

    private SharedImage(Measurements data, NullSpace calibration, PhaseMaps phases, Workspace scope) {
        this.data = data;
        this.phases = phases;
        lattice = data.lattice();
        folded = data.folded(scope);
        field = CoilCovariances.field(calibration, lattice, scope);
        columns = Columns.all(data.columns(), scope.kernels().width());
        harmonics = field.harmonics().atColumns(columns, scope);
    }

    /** Every group's images, which keep its measured lines. Lines missing from the pattern stay zero. */
    public static Stack reconstruct(Measurements data, NullSpace calibration, PhaseMaps phases, Workspace workspace) {
        Stack images = data.newImages(workspace);
        try (Workspace scope = workspace.nested()) {
            SharedImage shared = new SharedImage(data, calibration, phases, scope);
            scope.forEach(data.lattice().sets(), own -> shared.new SetUnfolder(images, own));
            if (data.lattice().holdingEveryLine().period() != data.lattice().period()) {
                data.imposeOn(images, scope);
            }
        }
        return images;
    }

    private final class SetUnfolder implements IntConsumer {
        private final Stack images;
        private final Kernels kernels;
        private final CoilCovariances covariances;
        private final SetPhases setPhases = new SetPhases(lattice, columns);
        private final SharedImageSystem system;
        private final RowBatches input;
        private final RowBatches[] outputs = new RowBatches[lattice.period()];
        private final float[][] unturns = new float[lattice.period()][];
        private final Lanes[] byAlias;
        private final Lanes[] turned;
        private final Lanes[] turnedParts;

        SetUnfolder(Stack images, Workspace own) {
            this.images = images;
            kernels = own.kernels();
            covariances = new CoilCovariances(field, lattice, own);
            system = new SharedImageSystem(data.coils(), data.groups(), lattice.period(), own);
            byAlias = system.covariances().split(lattice.period());
            input = new RowBatches(images.channels(), data.coils(), data.columns(), own);
            Arrays.setAll(outputs, _ -> new RowBatches(images.channels(), data.coils(), data.columns(), own));
            Arrays.setAll(unturns, lattice::unturn);
            Lanes all = own.lanes(lattice.period() * 2 * images.channels());
            turned = all.split(lattice.period());
            turnedParts = all.split(lattice.period() * 2 * data.groups());
        }

        @Override
        public void accept(int set) {
            covariances.selectSet(set);
            setPhases.selectSet(phases, set);
            input.read(folded, set);
            for (int batch = 0; batch < columns.batches(); batch++) {
                covariances.write(harmonics[batch], byAlias);
                setPhases.write(batch, system);
                input.gather(columns, batch, system.folded());
                system.solve();
                unfold(batch);
            }
            for (int alias = 0; alias < outputs.length; alias++) {
                outputs[alias].write(images, set + alias * lattice.sets());
            }
        }

        /** What the shared image still leaves of a group's data is spread evenly over that group's aliases. */
        private void unfold(int batch) {
            Lanes residual = system.folded();
            for (int alias = 0; alias < outputs.length; alias++) {
                system.unfold(alias);
                system.addResidual();
                for (int group = 0; group < data.groups(); group++) {
                    int part = 2 * (alias * data.groups() + group);
                    system.turn(alias, group, turnedParts[part], turnedParts[part + 1]);
                }
                kernels.addScaled(-1, turned[alias], residual);
            }
            for (int alias = 0; alias < outputs.length; alias++) {
                kernels.addScaled(1f / outputs.length, residual, turned[alias]);
                outputs[alias].scatter(turned[alias], unturns[alias], batch * residual.width());
            }
        }
    }
}
