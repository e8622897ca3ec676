package org.unghost.solver.directional;

import static org.unghost.solver.directional.DirectionalEngine.PIXEL;
import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

import java.util.Arrays;
import java.util.List;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.SymmetricTile;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.work.Workspace;

/**
 * One thread's solver for a set in a step: both polarities' systems, tied at each pixel by its band's field. The
 * unknowns are real, {@code [polarity][alias][real, imaginary]}.
 */
final class TiedSystem {
    private final PolaritySystems systems;
    private final Aliasing aliasing;
    private final List<FieldRows> fields;
    private final Kernels kernels;
    private final float variance;
    private final int half;
    private final float[][] rowCoefficients;
    private final SymmetricTile matrix;
    private final Lanes forward;
    private final Lanes reverse;
    private final Lanes field;
    private final Lanes[] fieldEntries;

    /** For each alias, where each entry of its field goes. */
    private final Lanes[][] targets;

    private final Lanes right;
    private final Lanes solution;
    private final Lanes pixel;
    private int set;
    private int batch;

    TiedSystem(PolaritySystems systems, List<FieldRows> fields, Workspace workspace) {
        this.systems = systems;
        this.fields = fields;
        aliasing = systems.aliasing();
        kernels = workspace.kernels();
        variance = systems.start().model().residualVariance();
        half = 2 * aliasing.aliases();
        rowCoefficients = new float[aliasing.aliases()][];
        Arrays.setAll(rowCoefficients, _ -> fields.getFirst().newRow(workspace));
        matrix = workspace.tile(2 * half);
        forward = matrix.entries().slice(0, triangle(half));
        reverse = workspace.lanes(triangle(half));
        field = workspace.lanes(triangle(PIXEL));
        fieldEntries = field.split(field.count());
        targets = new Lanes[aliasing.aliases()][field.count()];
        for (int alias = 0; alias < targets.length; alias++) {
            for (int i = 0; i < PIXEL; i++) {
                for (int j = 0; j <= i; j++) {
                    targets[alias][entry(i, j)] = matrix.entries().slice(entry(index(alias, i), index(alias, j)), 1);
                }
            }
        }
        right = workspace.lanes(2 * half + 1);
        solution = workspace.lanes(2 * half);
        pixel = workspace.lanes(PIXEL);
    }

    private int index(int alias, int part) {
        return part / 2 * half + 2 * alias + part % 2;
    }

    void selectSet(int selected) {
        set = selected;
        for (int alias = 0; alias < rowCoefficients.length; alias++) {
            fields.get(aliasing.band(alias)).read(aliasing.row(set, alias), rowCoefficients[alias]);
        }
    }

    /** Prepares the selected set at a batch of columns, which has these harmonics. */
    void factor(int selected, Lanes harmonics) {
        batch = selected;
        systems.matrices().load(set, batch, forward);
        systems.matrices().load(set, batch, triangle(half), reverse);
        for (int row = 0; row < half; row++) {
            matrix.entries().fill(triangle(half + row), half, 0);
            reverse.copyTo(triangle(row), row + 1, matrix.entries(), entry(half + row, half));
        }
        for (int alias = 0; alias < targets.length; alias++) {
            kernels.evaluate(rowCoefficients[alias], harmonics, field);
            for (int i = 0; i < fieldEntries.length; i++) {
                kernels.addScaled(variance, fieldEntries[i], targets[alias][i]);
            }
        }
        kernels.factor(matrix);
    }

    /** What {@link #solve} reads. */
    Lanes factorEntries() {
        return matrix.entries();
    }

    /** A right-hand side, which {@link #solve} replaces by u. */
    Lanes solution() {
        return solution;
    }

    void solve() {
        kernels.solve(matrix, solution);
    }

    /** Solves for the frame's own data, and returns the minimum. */
    double solveForData() {
        systems.rights().load(set, batch, right);
        right.copyTo(0, solution.count(), solution, 0);
        solve();
        double constant = 0;
        for (int lane = 0; lane < right.width(); lane++) {
            constant += right.get(solution.count(), lane);
        }
        return (constant - solution.dot(right)) / variance;
    }

    /** One pixel of the solution, {@code [polarity][real, imaginary]}. Valid until the next call. */
    Lanes pixel(int alias) {
        solution.copyTo(2 * alias, 2, pixel, 0);
        solution.copyTo(half + 2 * alias, 2, pixel, 2);
        return pixel;
    }
}
