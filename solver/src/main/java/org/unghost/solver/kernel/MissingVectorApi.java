package org.unghost.solver.kernel;

import java.util.concurrent.atomic.AtomicBoolean;

/** The one warning that a JVM without the Vector API gets, however many correctors it opens. */
final class MissingVectorApi {
    private static final AtomicBoolean LOGGED = new AtomicBoolean();

    private MissingVectorApi() {}

    static void logOnce() {
        if (!LOGGED.getAndSet(true)) {
            System.getLogger("org.unghost")
                    .log(
                            System.Logger.Level.WARNING,
                            "The Vector API is missing, so unghost runs far slower plain loops;"
                                    + " start Java with --add-modules jdk.incubator.vector");
        }
    }
}
