package org.unghost.solver.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * The threads on which all scans of a corrector read their frames, correct them and pass them on, and the series that
 * those threads hold. A series is admitted only if
 *
 * <pre>sum of all series' lasting bytes + the largest of their jobs &lt;= free bytes,</pre>
 *
 * so each of them can run to its end, if only one job at a time.
 */
public final class ScanWorkers implements AutoCloseable {
    private record Claim(long lastingBytes, long jobBytes) {}

    private final ThreadPoolExecutor threads;
    private final Workers workers;
    private final LongSupplier freeBytes;
    private final WaitingLine line = new WaitingLine();
    private final Map<Thread, Claim> admitted = new ConcurrentHashMap<>();

    /** The free bytes may lack what admitted series hold already: to count that twice errs on the safe side. */
    ScanWorkers(int count, Workers workers, LongSupplier freeBytes) {
        this.workers = workers;
        this.freeBytes = freeBytes;
        threads = new ThreadPoolExecutor(
                count,
                count,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                Workers.threadsNamed("unghost-scan-"),
                (_, _) -> {
                    throw new IllegalStateException("the corrector is closed");
                });
    }

    /** A scope for one scan's tasks. Those of a scan that a listener starts run in place, lest they wait for it. */
    public Tasks tasks(BooleanSupplier cancelled) {
        return new Tasks(holdsSeries() ? Runnable::run : task -> threads.execute(() -> workers.host(task)), cancelled);
    }

    /** Waits until the calling thread may open a series. One that is alone always may: its jobs show if it fits. */
    public Lifetime.Use admit(long lastingBytes, long jobBytes, BooleanSupplier cancelled) {
        if (holdsSeries()) {
            return () -> {};
        }
        Thread holder = Thread.currentThread();
        line.await(() -> enter(holder, new Claim(lastingBytes, jobBytes)), cancelled);
        return () -> line.change(() -> admitted.remove(holder));
    }

    private boolean enter(Thread holder, Claim claim) {
        long lasting = claim.lastingBytes;
        long job = claim.jobBytes;
        for (Claim other : admitted.values()) {
            lasting += other.lastingBytes;
            job = Math.max(job, other.jobBytes);
        }
        boolean fits = admitted.isEmpty() || lasting + job <= freeBytes.getAsLong();
        if (fits) {
            admitted.put(holder, claim);
        }
        return fits;
    }

    private boolean holdsSeries() {
        return admitted.containsKey(Thread.currentThread());
    }

    /** It does not wait, since a listener on one of the threads may be the one who closes. */
    @Override
    public void close() {
        threads.shutdown();
    }
}
