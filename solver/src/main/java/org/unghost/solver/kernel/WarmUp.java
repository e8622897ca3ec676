package org.unghost.solver.kernel;

import java.util.List;

/**
 * Runs each kernel on small operands until the JIT has compiled it, in the order in which a correction needs them. A
 * short process does that on an idle core while it opens its input.
 */
public final class WarmUp {
    /** Enough under the launcher's thresholds. */
    private static final int CALLS = 300;

    private static final int ORDER = 2 * SymmetricTile.BLOCK;

    private final Kernels kernels = Kernels.best();

    private WarmUp() {}

    /** Does nothing without the Vector API. */
    public static void run() {
        if (Kernels.vectorLanes() == 0) {
            return;
        }
        for (Runnable call : new WarmUp().calls()) {
            for (int i = 0; i < CALLS; i++) {
                call.run();
            }
        }
    }

    private List<Runnable> calls() {
        RowKernels rows = kernels.rows();
        ComplexKernels complex = kernels.complex();
        // It ends in a part of a vector, as many rows do. A branch that is first taken later costs another compilation.
        float[] row = new float[ORDER * kernels.width() + 2];
        ComplexTile pair = ComplexTile.of(lanes(8), 2, 2);
        ComplexTile vector = ComplexTile.of(lanes(6), 1, 3);
        HermitianTile hermitian = new HermitianTile(3, lanes(18));
        SymmetricTile symmetric = new SymmetricTile(ORDER, lanes(SymmetricTile.entriesNeeded(ORDER)));
        Lanes one = lanes(1);
        Lanes five = lanes(1 + Kernels.HARMONIC_STEP);
        Lanes many = lanes(2 * ORDER * ORDER);
        Lanes two = lanes(4 * Kernels.PAIRED);
        Lanes strip = lanes(ORDER);
        Lanes moments = lanes(1 + Kernels.MOMENT_PASS);
        SparseMap map = new SparseMap(2);
        map.add(0, 1, 0);
        map.add(1, 1, 1);
        return List.of(
                () -> rows.largest(row),
                () -> rows.addSquares(row, row),
                () -> rows.multiply(row, row),
                () -> rows.multiply(row, 1, 0),
                () -> kernels.evaluate(row, five, strip),
                () -> rows.split(row, 0, 2 * kernels.width(), pair),
                () -> complex.product(pair, pair, pair),
                () -> complex.factor(hermitian),
                () -> complex.copy(pair, pair),
                () -> kernels.normalise(five, one),
                () -> complex.solve(hermitian, vector),
                () -> complex.multiply(1, pair, pair, 1, pair),
                () -> kernels.combine(many, five, five),
                () -> complex.turn(five, pair),
                () -> complex.multiply(pair, pair, pair),
                () -> kernels.addScaled(1, five, five),
                () -> rows.join(pair, row, 0, 2 * kernels.width()),
                () -> kernels.moments(strip, 1, many, moments),
                () -> kernels.apply(map, many, five),
                () -> kernels.factor(symmetric),
                () -> kernels.solve(symmetric, strip),
                () -> kernels.root(1, five, five),
                () -> kernels.addWhereFainter(two, two, 1, one, five));
    }

    private Lanes lanes(int count) {
        return Lanes.in(new float[Lanes.arrayLength(count, kernels.width())], count, kernels.width());
    }
}
