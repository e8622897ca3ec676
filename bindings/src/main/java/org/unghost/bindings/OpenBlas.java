package org.unghost.bindings;

import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.unghost.bindings.generated.Native;
import org.unghost.bindings.loader.Libraries;

/**
 * The gate to OpenBLAS. Each running call borrows from a fixed table of buffers, and the library ends the process when
 * that runs out, so callers beyond its capacity wait here.
 */
final class OpenBlas {
    private static volatile @Nullable OpenBlas instance;

    private final Semaphore vacancies;

    private OpenBlas(int capacity) {
        vacancies = new Semaphore(capacity);
    }

    /** Loads the library if need be and waits for a turn, which lasts until {@link #leave()}. */
    static OpenBlas enter() {
        OpenBlas gate = instance;
        if (gate == null) {
            gate = start();
        }
        gate.vacancies.acquireUninterruptibly();
        return gate;
    }

    void leave() {
        vacancies.release();
    }

    private static synchronized OpenBlas start() {
        OpenBlas gate = instance;
        if (gate == null) {
            Libraries libraries = Libraries.load();
            String configuration = Native.openblas_get_config().getString(0);
            if (configuration.contains("USE64BITINT")) {
                throw new NativeLibraryException("this OpenBLAS has 64-bit integers; unghost needs a 32-bit build");
            }
            // Its threaded kernels overflow a Java stack, and callers spread the work themselves.
            Native.openblas_set_num_threads(1);
            if (libraries.isolated()
                    && libraries.symbols().find("blas_thread_shutdown_").isPresent()) {
                Native.blas_thread_shutdown_();
            }
            gate = new OpenBlas(capacity(configuration));
            instance = gate;
        }
        return gate;
    }

    /** The table holds two buffers for each thread that it was built for. A serial build may have no locks at all. */
    static int capacity(String configuration) {
        String key = "MAX_THREADS=";
        for (String word : configuration.split(" ", -1)) {
            if (word.startsWith(key)) {
                return Integer.parseInt(word.substring(key.length()));
            }
        }
        return 1;
    }
}
