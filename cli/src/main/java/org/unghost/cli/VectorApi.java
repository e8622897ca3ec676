package org.unghost.cli;

/**
 * Loads the Vector API into a JVM that was started without it. With {@code --add-modules jdk.incubator.vector}, JDK 25
 * prints a warning on every run, and cannot use the linked classes of an ahead-of-time cache.
 */
final class VectorApi {
    private VectorApi() {}

    /** The jar's manifest exports the JDK's module loader, which the JDK's own agents use in the same way. */
    static void load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException e) {
            System.getLogger("org.unghost").log(System.Logger.Level.DEBUG, "The Vector API could not be loaded", e);
        }
    }
}
