package org.unghost.solver.volume;

import java.util.function.BiFunction;
import org.unghost.solver.estimate.LineCost;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.runtime.Workspace;

/** A cost of what an affine map makes of lines in so many coils. Its slopes go back through the map's adjoint. */
record MappedCost(LineCost cost, int coils, BiFunction<Stack, Workspace, Stack> map, Adjoint adjoint)
        implements LineCost {
    /** That of the map's linear part. */
    interface Adjoint {
        void write(Stack mapped, Stack into, Workspace workspace);
    }

    @Override
    public double evaluate(Stack lines, Stack slopes, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Stack mapped = map.apply(lines, scope);
            Stack byMapped = Stack.allocate(scope, mapped.channels(), mapped.rows(), mapped.columns());
            double value = cost.evaluate(mapped, byMapped, scope);
            adjoint.write(byMapped, slopes, scope);
            return value;
        }
    }

    @Override
    public double chanceGain() {
        return cost.chanceGain();
    }

    @Override
    public double stiffness() {
        return cost.stiffness();
    }
}
