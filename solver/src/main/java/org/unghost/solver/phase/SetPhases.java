package org.unghost.solver.phase;

import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Lattice;

/** The phase maps along the rows of one set, from which a {@link SharedImageSystem} gets its factors. */
final class SetPhases {
    private final Lattice lattice;
    private final Columns columns;
    private final double[][] polynomials;

    SetPhases(Lattice lattice, Columns columns) {
        this.lattice = lattice;
        this.columns = columns;
        polynomials = new double[lattice.period() * lattice.groups()][PhaseMaps.DEGREE + 1];
    }

    /** Where a pixel of a set lies along the phase encoding. */
    static double position(Lattice lattice, int set, int alias) {
        return Columns.position(set + alias * lattice.sets(), lattice.rows());
    }

    void selectSet(PhaseMaps phases, int set) {
        for (int alias = 0; alias < lattice.period(); alias++) {
            for (int group = 0; group < lattice.groups(); group++) {
                double[] polynomial = polynomials[alias * lattice.groups() + group];
                phases.alongRow(group, position(lattice, set, alias), polynomial);
                polynomial[0] += lattice.foldAngle(group, alias);
            }
        }
    }

    void write(int batch, SharedImageSystem system) {
        int width = system.folded().width();
        for (int i = 0; i < polynomials.length; i++) {
            double previous = Double.NaN;
            float cos = 0;
            float sin = 0;
            for (int lane = 0; lane < width; lane++) {
                double angle = PhaseMaps.evaluate(polynomials[i], columns.position(batch * width + lane));
                // The first group's angle never varies, and sines are dear.
                if (angle != previous) {
                    cos = (float) Math.cos(angle);
                    sin = (float) Math.sin(angle);
                    previous = angle;
                }
                system.setFactor(i / lattice.groups(), i % lattice.groups(), lane, cos, sin);
            }
        }
    }
}
