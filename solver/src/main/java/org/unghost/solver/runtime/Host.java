package org.unghost.solver.runtime;

import java.util.function.BooleanSupplier;
import org.unghost.MemoryBudgetException;
import org.unghost.Settings;
import org.unghost.UnsupportedPlatformException;
import org.unghost.bindings.NativeLibraries;
import org.unghost.bindings.error.NativeLibraryException;
import org.unghost.solver.kernel.Kernels;

/** Admits callers' jobs to a corrector's threads and memory: in order, a few at a time, and within the budget. */
public final class Host implements AutoCloseable {
    private final Resources resources;
    private final long budget;
    private final int mostJobs;
    private final Lifetime lifetime;

    private final ScanWorkers scanWorkers;

    /** Small jobs cannot keep passing a large one. Its lock guards the counts below. */
    private final WaitingLine line = new WaitingLine();

    private int jobs;
    private long reservedBytes;

    public Host(Settings settings, Kernels kernels) {
        loadNativeLibraries();
        budget = settings.memoryBudget();
        resources = new Resources(settings.threads(), budget, kernels);
        scanWorkers = new ScanWorkers(settings.threads(), resources.workers(), this::freeBytes);
        lifetime = new Lifetime("corrector", resources::close);
        // One job more than there are threads copies its input meanwhile; further callers wait without memory.
        mostJobs = settings.threads() + 1;
    }

    /** Before any thread starts, so that a service fails as it starts, and leaves nothing behind. */
    private static void loadNativeLibraries() {
        try {
            NativeLibraries.load();
        } catch (NativeLibraryException e) {
            throw new UnsupportedPlatformException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Waits until a job that needs at most {@code bytes} of native memory may run. */
    public Job begin(long bytes, BooleanSupplier cancelled) {
        Lifetime.Use use = lifetime.use();
        try {
            line.await(() -> reserve(bytes), cancelled);
        } catch (RuntimeException | Error e) {
            use.close();
            throw e;
        }
        return new Job(resources, cancelled, () -> {
            line.change(() -> {
                jobs--;
                reservedBytes -= bytes;
            });
            use.close();
        });
    }

    private boolean reserve(long bytes) {
        long free = freeBytes();
        if (bytes > free) {
            throw new MemoryBudgetException(("the job may need %d MB, but the memory budget leaves %d MB;"
                            + " raise the budget, or use fewer virtual coils")
                    .formatted(Math.ceilDiv(bytes, 1 << 20), free >> 20));
        }
        if (jobs == mostJobs || bytes > free - reservedBytes) {
            return false;
        }
        jobs++;
        reservedBytes += bytes;
        return true;
    }

    /** What open calibrations and series leave of the budget. */
    private long freeBytes() {
        return budget - resources.memory().lastingBytes();
    }

    public void checkOpen() {
        lifetime.use().close();
    }

    /** Memory that outlives a job. */
    public Workspace lasting() {
        return resources.lastingWorkspace();
    }

    public ScanWorkers scanWorkers() {
        return scanWorkers;
    }

    public Resources resources() {
        return resources;
    }

    @Override
    public void close() {
        lifetime.closeAndWait();
        scanWorkers.close();
    }
}
