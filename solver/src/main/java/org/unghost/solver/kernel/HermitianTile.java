package org.unghost.solver.kernel;

/** One Hermitian matrix for each lane. Its lower triangle counts; the kernels work in the upper one. */
public final class HermitianTile {
    /** Columns are eliminated this many at a time. */
    static final int PANEL = 2;

    /** The views with which a panel learns what the columns before it have taken. */
    record Panel(ComplexTile below, ComplexTile own, ComplexTile sums) {}

    private final ComplexTile entries;
    private final Panel[] panels;

    /** Takes {@code 2 * order * order} entries. */
    public HermitianTile(int order, Lanes room) {
        entries = ComplexTile.of(room, order, order);
        panels = new Panel[Math.ceilDiv(order, PANEL)];
        for (int first = 0; first < order; first += PANEL) {
            int width = Math.min(PANEL, order - first);
            panels[first / PANEL] = new Panel(
                    entries.block(first, 0, order - first, first),
                    entries.block(first, 0, width, first).conjugate(),
                    entries.block(0, first, width, order - first).transposed());
        }
    }

    public int order() {
        return entries.rows;
    }

    public ComplexTile entries() {
        return entries;
    }

    Panel panel(int firstColumn) {
        return panels[firstColumn / PANEL];
    }
}
