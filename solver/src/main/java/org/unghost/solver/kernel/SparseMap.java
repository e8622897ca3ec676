package org.unghost.solver.kernel;

import java.util.Objects;

/** A linear map between runs of {@link Lanes}, as a list of terms that each add one entry to another. */
public final class SparseMap {
    final int[] sources;
    final int[] targets;
    final float[] factors;
    int count;

    private int sourceEntries;
    private int targetEntries;

    /** With room for so many terms. */
    public SparseMap(int terms) {
        sources = new int[terms];
        targets = new int[terms];
        factors = new float[terms];
    }

    public void add(int source, float factor, int target) {
        sources[count] = Objects.checkIndex(source, Integer.MAX_VALUE);
        targets[count] = Objects.checkIndex(target, Integer.MAX_VALUE);
        factors[count++] = factor;
        sourceEntries = Math.max(sourceEntries, source + 1);
        targetEntries = Math.max(targetEntries, target + 1);
    }

    void require(Lanes source, Lanes target) {
        Objects.checkFromIndexSize(0, sourceEntries, source.count());
        Objects.checkFromIndexSize(0, targetEntries, target.count());
    }
}
