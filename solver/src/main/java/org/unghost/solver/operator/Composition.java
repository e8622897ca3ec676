package org.unghost.solver.operator;

import java.lang.foreign.MemorySegment;

/** One operator after another. */
record Composition(LinearOperator first, LinearOperator second, MemorySegment between) implements LinearOperator {
    @Override
    public long inputFloats() {
        return first.inputFloats();
    }

    @Override
    public long outputFloats() {
        return second.outputFloats();
    }

    @Override
    public void forward(MemorySegment x, MemorySegment y) {
        first.forward(x, between);
        second.forward(between, y);
    }

    @Override
    public void adjoint(MemorySegment y, MemorySegment x) {
        second.adjoint(y, between);
        first.adjoint(between, x);
    }
}
