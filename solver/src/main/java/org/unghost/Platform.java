package org.unghost;

import org.unghost.solver.kernel.Kernels;

/** What this JVM and processor offer the solver. */
public final class Platform {
    private Platform() {}

    /**
     * {@return how many floats one vector instruction handles} It is 0 where plain loops run instead, as they do
     * without {@code --add-modules jdk.incubator.vector}.
     */
    public static int vectorLanes() {
        return Kernels.vectorLanes();
    }
}
