package org.unghost.solver.kernel;

/** One symmetric matrix for each lane, as the rows of its lower triangle, with room for the kernels to work in. */
public final class SymmetricTile {
    /** Pivots are eliminated this many at a time, so an order is a multiple of it. */
    public static final int BLOCK = 4;

    private final int order;
    private final int band;
    private final Lanes entries;
    private final Lanes panel;

    /** Takes {@link #entriesNeeded} entries. */
    public SymmetricTile(int order, Lanes room) {
        if (order % BLOCK != 0) {
            throw new IllegalArgumentException("order " + order + " is no multiple of " + BLOCK);
        }
        this.order = order;
        band = order;
        entries = room.slice(0, triangle(order));
        panel = room.slice(triangle(order), BLOCK * order + triangle(BLOCK));
    }

    private SymmetricTile(SymmetricTile full, int band) {
        order = full.order;
        this.band = band;
        entries = full.entries;
        panel = full.panel;
    }

    /** A view that promises zeros from {@code band} rows below each diagonal block on, which a factorisation skips. */
    public SymmetricTile banded(int band) {
        if (band < 0 || band % 2 != 0) {
            throw new IllegalArgumentException("a band of " + band + " rows is not even");
        }
        return new SymmetricTile(this, band);
    }

    int band() {
        return band;
    }

    public static int entriesNeeded(int order) {
        return triangle(order) + BLOCK * order + triangle(BLOCK);
    }

    /** The number of entries before row {@code n}, which is the size of a triangle of that order. */
    public static int triangle(int n) {
        return n * (n + 1) / 2;
    }

    /** The entry of a row and a column, in either order. */
    public static int entry(int i, int j) {
        return triangle(Math.max(i, j)) + Math.min(i, j);
    }

    public int order() {
        return order;
    }

    public Lanes entries() {
        return entries;
    }

    /** Scratch space in the same array as the entries. */
    Lanes panel() {
        return panel;
    }
}
