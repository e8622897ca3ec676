package org.unghost.solver.directional;

import static org.unghost.solver.directional.DirectionalEngine.PIXEL;
import static org.unghost.solver.kernel.SymmetricTile.entry;
import static org.unghost.solver.kernel.SymmetricTile.triangle;

import java.util.List;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.SparseMap;
import org.unghost.solver.kernel.SymmetricTile;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;

/**
 * One thread's solver for a set in a step: both polarities' systems, tied at each pixel by its band's field. The
 * unknowns are real, {@code [polarity][alias][real, imaginary]}, so the ties leave the matrix banded.
 */
final class TiedSystem {
    private static final int FIELD = triangle(PIXEL);

    /** A polarity's factors as {@code [alias][shot]}, and its matrix. */
    private record Side(ComplexTile conjugates, ComplexTile factors, ComplexTile matrix) {}

    private final PolaritySystems systems;
    private final Aliasing aliasing;
    private final List<FieldRows> fields;
    private final Kernels kernels;
    private final float variance;
    private final int aliases;

    private final float[] row;

    /** {@code [harmonic][alias][entry of the field]}. */
    private final float[] coefficients;

    /** Both polarities' complex matrices without the prices, the first direction's overlaps, and each alias's field. */
    private final Lanes parts;

    private final GroupFactors factors;
    private final Side[] sides = new Side[2];
    private final Lanes overlapEntries;
    private final ComplexTile overlaps;
    private final Lanes fieldValues;
    private final SparseMap assembly;
    private final SymmetricTile matrix;
    private final Lanes right;
    private final Lanes constant;
    private final Lanes solution;
    private final Lanes explained;
    private final Lanes cost;
    private int set;
    private int batch;

    TiedSystem(PolaritySystems systems, List<FieldRows> fields, Workspace workspace) {
        this.systems = systems;
        this.fields = fields;
        aliasing = systems.aliasing();
        aliases = aliasing.aliases();
        kernels = workspace.kernels();
        variance = systems.start().model().residualVariance();
        row = fields.getFirst().newRow(workspace);
        coefficients = workspace.floats(aliases * row.length);
        int stride = systems.start().model().unknowns() + 1;
        int square = 2 * aliases * aliases;
        parts = workspace.lanes(2 * square + 2 * aliases * stride + FIELD * aliases);
        overlapEntries = parts.slice(2 * square, 2 * aliases * stride);
        overlaps = ComplexTile.of(overlapEntries, aliases, stride).columns(0, aliases);
        fieldValues = parts.slice(parts.count() - FIELD * aliases, FIELD * aliases);
        factors = new GroupFactors(systems, workspace);
        for (int polarity = 0; polarity < 2; polarity++) {
            ComplexTile own = factors.factors().everyNthRow(polarity, 2).transposed();
            sides[polarity] = new Side(
                    own.conjugate(), own, ComplexTile.of(parts.slice(polarity * square, square), aliases, aliases));
        }
        assembly = assembly(stride);
        matrix = workspace.tile(4 * aliases).banded(2 * aliases);
        right = workspace.lanes(4 * aliases + 1);
        constant = right.slice(4 * aliases, 1);
        solution = workspace.lanes(4 * aliases);
        explained = workspace.lanes(1);
        cost = workspace.lanes(1);
    }

    /** A complex entry becomes the block (re, -im; im, re), of which the diagonal keeps the lower half. */
    private SparseMap assembly(int stride) {
        SparseMap map = new SparseMap(2 * triangle(2 * aliases) + (PIXEL + FIELD) * aliases);
        for (int first = 0; first < PIXEL; first += 2) {
            for (int i = 0; i < aliases; i++) {
                for (int j = 0; j <= i; j++) {
                    int real = (first * aliases + 2 * i) * aliases + 2 * j;
                    map.add(real, 1, entry(index(i, first), index(j, first)));
                    map.add(real, 1, entry(index(i, first + 1), index(j, first + 1)));
                    if (j < i) {
                        map.add(real + 1, 1, entry(index(i, first + 1), index(j, first)));
                        map.add(real + 1, -1, entry(index(i, first), index(j, first + 1)));
                    }
                }
            }
        }
        for (int alias = 0; alias < aliases; alias++) {
            int price = 4 * aliases * aliases + 2 * ((alias + 1) * stride - 1);
            for (int i = 0; i < PIXEL; i++) {
                map.add(price, aliasing.shots() * variance, entry(index(alias, i), index(alias, i)));
                for (int j = 0; j <= i; j++) {
                    map.add(
                            parts.count() - FIELD * (aliases - alias) + entry(i, j),
                            variance,
                            entry(index(alias, i), index(alias, j)));
                }
            }
        }
        return map;
    }

    private int index(int alias, int part) {
        return 2 * (part / 2 * aliases + alias) + part % 2;
    }

    void selectSet(int selected) {
        set = selected;
        cost.fill(0, 1, 0);
        for (int alias = 0; alias < aliases; alias++) {
            fields.get(aliasing.band(alias)).read(aliasing.row(set, alias), row);
            for (int at = 0; at < row.length; at += FIELD) {
                System.arraycopy(row, at, coefficients, at * aliases + FIELD * alias, FIELD);
            }
        }
    }

    /** Prepares the selected set at a batch of columns, which has these harmonics. */
    void factor(int selected, Lanes harmonics) {
        batch = selected;
        factors.load(set, batch);
        systems.start().model().loadOverlaps(set, batch, overlapEntries);
        for (Side side : sides) {
            kernels.complex().product(side.conjugates, side.factors, side.matrix);
            kernels.complex().multiply(side.matrix, overlaps, side.matrix);
        }
        kernels.evaluate(coefficients, harmonics, fieldValues);
        kernels.apply(assembly, parts, matrix.entries());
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

    /** Solves for the frame's own data. */
    void solveForData() {
        systems.rights().load(set, batch, right);
        right.copyTo(0, solution.count(), solution, 0);
        solve();
        kernels.combine(right, solution, explained);
        kernels.addScaled(-1, explained, constant);
        kernels.addScaled(1, constant, cost);
    }

    /** The sum of the minima that {@link #solveForData} has reached in the selected set. */
    double cost() {
        return cost.sum() / variance;
    }
}
