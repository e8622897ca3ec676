package org.unghost.solver.unfold;

import java.util.Arrays;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/** One thread's factors {@code b_gj = exp(i (fold angle + phase))}, for each group g and pixel j of a set. */
public final class SetPhases {
    private final Aliasing aliasing;
    private final PhaseMaps phases;
    private final Kernels kernels;
    private final Lanes[] basis;
    private final float[] coefficients;
    private final double[] down;
    private final double[] polarity;
    private final double[] shot;
    private final Lanes angles;
    private final Lanes[] anglesByGroup;
    private final Lanes rough;
    private final Lanes[] roughByShot;
    private int set;

    public SetPhases(Aliasing aliasing, PhaseMaps phases, Workspace workspace) {
        this.aliasing = aliasing;
        this.phases = phases;
        kernels = workspace.kernels();
        int size = PhaseBasis.sizeFor(phases.order());
        basis = PhaseBasis.atColumns(aliasing.columns(), size, workspace);
        down = new double[size];
        polarity = new double[size];
        shot = new double[size];
        angles = workspace.lanes(aliasing.groups() * aliasing.aliases());
        anglesByGroup = angles.split(aliasing.groups());
        coefficients = workspace.floats(size * angles.count());
        rough = workspace.lanes(aliasing.shots() * aliasing.aliases());
        roughByShot = rough.split(aliasing.shots());
    }

    /** The factors of the fold angles alone, which are the same in every set. */
    public static ComplexTile folds(Aliasing aliasing, Workspace workspace) {
        ComplexTile folds = workspace.complex(aliasing.groups(), aliasing.aliases());
        SetPhases none = new SetPhases(aliasing, new PhaseMaps(aliasing.bands(), aliasing.shots()), workspace);
        none.selectSet(0);
        none.write(0, folds);
        return folds;
    }

    public void selectSet(int selected) {
        set = selected;
        for (int alias = 0; alias < aliasing.aliases(); alias++) {
            int band = aliasing.band(alias);
            PhaseBasis.values(aliasing.position(band, aliasing.row(set, alias)), down);
            phases.alongRow(band, PhaseMaps.POLARITY, down, polarity);
            Arrays.fill(shot, 0);
            for (int group = 0; group < aliasing.groups(); group++) {
                if (group > 0 && group % 2 == 0) {
                    phases.alongRow(band, group / 2, down, shot);
                }
                int entry = group * aliasing.aliases() + alias;
                setCoefficients(entry, group % 2);
                coefficients[entry] += (float) aliasing.foldAngle(group, alias);
            }
        }
    }

    private void setCoefficients(int entry, int reversed) {
        for (int x = 0, last = Math.max(1, phases.order()), step = angles.count(); x <= last; x++) {
            coefficients[x * step + entry] = (float) (shot[x] + reversed * polarity[x]);
        }
    }

    /** Writes a batch's factors as {@code [group][alias]}, for as many groups as fit. */
    public void write(int batch, ComplexTile factors) {
        kernels.evaluate(coefficients, basis[batch], angles);
        RoughPhases given = phases.rough();
        if (given != null) {
            given.angles().load(set, batch, rough);
            for (int group = 2; group < factors.rows(); group++) {
                kernels.addScaled(1, roughByShot[group / 2], anglesByGroup[group]);
            }
        }
        kernels.complex().turn(angles, factors);
    }
}
