package org.unghost.solver.unfold;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.unghost.bindings.Matrix;
import org.unghost.solver.field.Field;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.HermitianTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * The coil vectors that each band's calibration objects to least, at every pixel: the lowest eigenvectors of its field.
 * Only one or two eigenvalues are small, and the rest are taken as 1. Each direction comes with its <em>price</em>,
 * which is what a unit of signal along it costs: the odds {@code eigenvalue / (1 - eigenvalue)}, and more where they are high.
 *
 * <p>The first direction has the phase of the blurred calibration image, so that an image's coefficient is smooth.
 */
final class Directions {
    /** The eigenvalue of a signal that the calibration accepts entirely. */
    private static final float FLOOR = 1e-4f;

    private static final float HIGHEST_ODDS = 20;

    /** Short filters leave eigenvalues halfway where there is no signal at all. Taken at their word, those let noise in. */
    private static final float STEEPNESS = 4;

    /** Each row's iteration starts from the row above, except at the head of a run of this many. */
    private static final int RUN = 16;

    private static final int ITERATIONS = 2;
    private static final int ITERATIONS_AT_HEAD = 5;

    private final int count;
    private final int coils;
    private final int rows;
    private final int columns;

    private final DirectionStore store;

    /** Room for those of every band, in the memory of {@code owner}. */
    Directions(CoilModel.Shape shape, DirectionStore.Layout layout, Workspace owner) {
        count = shape.directions();
        coils = shape.coils();
        rows = layout.sets() * layout.period();
        columns = layout.columns();
        store = new DirectionStore(shape, layout, owner);
    }

    DirectionStore store() {
        return store;
    }

    /** Finds a band's, for a calibration that is moved along the phase encoding by {@code shift} fields of view. */
    void find(int band, BandCalibration calibration, double shift, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Field field = calibration.nullSpace().field(scope);
            field.addToDiagonal(FLOOR);
            Matrix byRow = field.hermitianRows(rows, shift, scope);
            Stack blurred = calibration.lines().moved(shift, scope).blurred(rows, columns, scope);
            Columns batches = new Columns(columns, scope.kernels().width());
            Lanes[] harmonics = field.harmonics().atColumns(batches, scope);
            scope.forEach(Math.ceilDiv(rows, RUN), own -> {
                Finder finder = new Finder(own);
                SetRows guesses = new SetRows(blurred, own);
                float[] coefficients = own.floats(byRow.rows());
                return run -> {
                    for (int row = run * RUN; row < Math.min(rows, (run + 1) * RUN); row++) {
                        MemorySegment.copy(
                                byRow.block(0, row, byRow.rows(), 1).data(),
                                ValueLayout.JAVA_FLOAT,
                                0,
                                coefficients,
                                0,
                                coefficients.length);
                        guesses.read(row);
                        for (int batch = 0; batch < harmonics.length; batch++) {
                            own.kernels().evaluate(coefficients, harmonics[batch], finder.matrixEntries);
                            guesses.gather(batch, finder.guess);
                            finder.find(band, row, batch);
                        }
                    }
                };
            });
        }
    }

    /** Inverse iteration on one direction after the other. */
    private final class Finder {
        final Lanes matrixEntries;
        final ComplexTile guess;
        private final ComplexKernels kernels;
        private final Kernels realKernels;
        private final Lanes[] vectorEntries = new Lanes[count];
        private final HermitianTile matrix;

        private final Lanes entries;
        private final Lanes[] byDirection;

        private final ComplexTile[] vectors = new ComplexTile[count];
        private final ComplexTile[] conjugates = new ComplexTile[count];
        private final ComplexTile overlap;
        private final ComplexTile overlapForEachCoil;
        private final Lanes lengths;

        Finder(Workspace own) {
            kernels = own.kernels().complex();
            matrixEntries = own.lanes(2 * coils * coils);
            matrix = new HermitianTile(coils, matrixEntries);
            guess = own.complex(1, coils);
            entries = own.lanes(count * store.entries());
            byDirection = entries.split(count);
            ComplexTile all = ComplexTile.of(entries, count, coils + 1);
            Arrays.setAll(vectors, direction -> all.block(direction, 0, 1, coils));
            Arrays.setAll(conjugates, direction -> vectors[direction].conjugate());
            overlap = own.complex(1, 1);
            overlapForEachCoil = overlap.repeated(1, coils);
            lengths = own.lanes(1);
            realKernels = own.kernels();
            Arrays.setAll(vectorEntries, direction -> entries.slice(direction * store.entries(), 2 * coils));
        }

        void find(int band, int row, int batch) {
            boolean atHead = row % RUN == 0;
            if (atHead) {
                entries.fill(0, entries.count(), 0);
                for (int direction = 1; direction < count; direction++) {
                    entries.fill(direction * store.entries() + 2 * direction, 1, 1);
                }
            } else {
                for (int direction = 1; direction < count; direction++) {
                    store.load(band, row - 1, batch, direction, byDirection[direction]);
                }
            }
            kernels.factor(matrix);
            kernels.copy(guess, vectors[0]);
            for (int direction = 0; direction < count; direction++) {
                orthonormalise(direction);
                for (int i = 0; i < (atHead && direction > 0 ? ITERATIONS_AT_HEAD : ITERATIONS); i++) {
                    kernels.solve(matrix, vectors[direction]);
                    orthonormalise(direction);
                }
                price(direction);
                store.save(band, row, batch, direction, byDirection[direction]);
            }
        }

        /** The last iteration stretched a unit vector by the reciprocal of its eigenvalue. */
        private void price(int direction) {
            float[] values = entries.data();
            float[] stretches = lengths.data();
            int to = byDirection[direction].at(2 * coils);
            for (int lane = 0, from = lengths.at(0), width = lengths.width(); lane < width; lane++) {
                float odds = 1 / Math.max(stretches[from + lane] - 1, 1 / HIGHEST_ODDS);
                values[to + lane] = odds * (1 + STEEPNESS * odds);
            }
        }

        private void orthonormalise(int direction) {
            ComplexTile vector = vectors[direction];
            for (int earlier = 0; earlier < direction; earlier++) {
                kernels.product(vector, conjugates[earlier], overlap);
                kernels.multiply(-1, vectors[earlier], overlapForEachCoil, 1, vector);
            }
            realKernels.normalise(vectorEntries[direction], lengths);
        }
    }
}
