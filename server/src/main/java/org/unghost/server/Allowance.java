package org.unghost.server;

import org.unghost.pipeline.StreamMonitor;

/** Keeps one connection to its memory, and each of its images to its time on the shared threads. */
final class Allowance implements StreamMonitor {
    private final ServerSettings limits;
    private volatile long imageStart = System.nanoTime();

    Allowance(ServerSettings limits) {
        this.limits = limits;
    }

    void restartClock() {
        imageStart = System.nanoTime();
    }

    @Override
    public boolean isCancelled() {
        return System.nanoTime() - imageStart > limits.imageTimeout().toNanos();
    }

    @Override
    public void needs(long bytes) {
        if (bytes > limits.connectionMemory()) {
            throw new Dismissal("the scan needs more than the " + limits.connectionMemory()
                    + " bytes that a connection may hold; raise the server's -Xmx, or lower its --max-connections");
        }
    }
}
