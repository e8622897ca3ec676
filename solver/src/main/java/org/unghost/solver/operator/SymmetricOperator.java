package org.unghost.solver.operator;

import java.lang.foreign.MemorySegment;

/** A symmetric, positive semidefinite map: the matrix of a quadratic cost. */
@FunctionalInterface
public interface SymmetricOperator {
    /** Overwrites {@code y} with {@code A x}. */
    void apply(MemorySegment x, MemorySegment y);
}
