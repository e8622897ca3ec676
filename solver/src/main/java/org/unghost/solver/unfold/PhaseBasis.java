package org.unghost.solver.unfold;

import java.util.ArrayList;
import java.util.List;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * The functions of position that a smooth phase is made of: products of one function along each axis. Up to order 4
 * those are Legendre's polynomials, which eddy currents follow. Beyond it they are cosines of that many half-periods,
 * which resolve the middle of the image better.
 */
public final class PhaseBasis {
    /** Functions along one axis. */
    public static final int SIZE = 17;

    private static final int POLYNOMIALS = 5;

    /** The function of order {@code y} along the phase encoding times that of order {@code x} along the readout. */
    public record Term(int y, int x) {}

    private PhaseBasis() {}

    /** At a position in fields of view from the centre. */
    public static double value(int order, double position) {
        double u = 2 * position;
        return switch (order) {
            case 0 -> 1;
            case 1 -> u;
            case 2 -> (3 * u * u - 1) / 2;
            case 3 -> (5 * u * u - 3) * u / 2;
            case 4 -> ((35 * u * u - 30) * u * u + 3) / 8;
            default -> Math.cos(order * Math.PI * (position + 0.5));
        };
    }

    /** Writes the first functions at a position. */
    public static void values(double position, double[] values) {
        int direct = Math.min(values.length, POLYNOMIALS + 2);
        for (int order = 0; order < direct; order++) {
            values[order] = value(order, position);
        }
        // Each further cosine follows from the two before it.
        double step = direct < values.length ? 2 * Math.cos(Math.PI * (position + 0.5)) : 0;
        for (int order = direct; order < values.length; order++) {
            values[order] = step * values[order - 1] - values[order - 2];
        }
    }

    /** The terms up to an order, led by a constant and a slope along the readout. Order 0 has those two alone. */
    public static List<Term> terms(int order) {
        List<Term> terms = new ArrayList<>(List.of(new Term(0, 0), new Term(0, 1)));
        for (int y = 0; y <= order; y++) {
            for (int x = y == 0 ? 2 : 0; x <= order; x++) {
                if (order < POLYNOMIALS ? x + y <= order : x * x + y * y <= order * (order + 1)) {
                    terms.add(new Term(y, x));
                }
            }
        }
        return List.copyOf(terms);
    }

    /** How many functions along an axis the kernels take to reach an order. */
    public static int sizeFor(int order) {
        return 1 + Kernels.HARMONIC_STEP * Math.max(1, Math.ceilDiv(order, Kernels.HARMONIC_STEP));
    }

    /** For each batch of columns, the first {@code size} functions at them. */
    public static Lanes[] atColumns(int columns, int size, Workspace workspace) {
        record Key(int columns, int size, int width) {}
        int width = workspace.kernels().width();
        Columns all = new Columns(columns, width);
        Lanes lanes = workspace.lanes(all.batches() * size);
        float[] table = workspace.table(new Key(columns, size, width), () -> {
            float[] values = new float[lanes.floats()];
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) value(i / width % size, all.position(i / width / size * width + i % width));
            }
            return values;
        });
        lanes.read(table);
        return lanes.split(all.batches());
    }
}
