package org.unghost.solver.kernel;

import jdk.incubator.vector.FloatVector;

/** Chooses the kernels. */
public final class Kernels {
    private Kernels() {}

    public static int vectorLanes() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
                ? FloatVector.SPECIES_PREFERRED.length()
                : 0;
    }
}
