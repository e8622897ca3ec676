package org.unghost.solver.runtime;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The compute threads, and as many seats, one of which any thread holds while it computes. They are platform threads with
 * large stacks, and few, because OpenBLAS overflows ordinary Java stacks and has buffers for a limited number of callers.
 */
public final class Workers implements AutoCloseable {
    private static final long STACK_BYTES = 16L << 20;

    private final ThreadPoolExecutor executor;
    private final Semaphore seats;
    private final Set<Thread> guests = ConcurrentHashMap.newKeySet();

    Workers(int threads) {
        seats = new Semaphore(threads);
        executor = new ThreadPoolExecutor(
                threads, threads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threadsNamed("unghost-"));
    }

    /** Threads that are fit to compute. */
    static ThreadFactory threadsNamed(String prefix) {
        return Thread.ofPlatform()
                .name(prefix, 1)
                .daemon()
                .stackSize(STACK_BYTES)
                .factory();
    }

    /**
     * Runs a task on the calling thread, which must be fit to compute. It keeps a core busy, so its jobs run in place, where
     * the caches hold their input.
     */
    void host(Runnable task) {
        guests.add(Thread.currentThread());
        try {
            task.run();
        } finally {
            guests.remove(Thread.currentThread());
        }
    }

    public void execute(Runnable job) {
        if (!guests.contains(Thread.currentThread()) || !runIfSeatIsFree(job)) {
            executor.execute(() -> {
                seats.acquireUninterruptibly();
                runSeated(job);
            });
        }
    }

    private boolean runIfSeatIsFree(Runnable work) {
        boolean isSeated = !seats.hasQueuedThreads() && seats.tryAcquire();
        if (isSeated) {
            runSeated(work);
        }
        return isSeated;
    }

    private void runSeated(Runnable work) {
        try {
            work.run();
        } finally {
            seats.release();
        }
    }

    /** Runs a loop here, with the help of whichever cores are idle. It never waits for a thread to come free. */
    void share(SharedLoop loop) {
        int helpers = Math.min(executor.getCorePoolSize() - Math.max(1, guests.size()), loop.count() - 1);
        Runnable help = () -> runIfSeatIsFree(loop);
        for (int i = 0; i < helpers; i++) {
            executor.execute(help);
        }
        loop.run();
        for (int i = 0; i < helpers; i++) {
            executor.remove(help);
        }
        loop.finish();
    }

    @Override
    public void close() {
        executor.close();
    }
}
