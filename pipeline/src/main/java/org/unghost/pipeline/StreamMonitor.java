package org.unghost.pipeline;

import org.unghost.Monitor;

/** Watches over a stream: it may cancel a correction, and refuse memory. */
public interface StreamMonitor extends Monitor {
    /** Lets a stream do as it likes. */
    StreamMonitor NONE = new StreamMonitor() {};

    /**
     * Is told all that the stream needs outside the corrector, after each readout and before a grid or an image is
     * allocated. What it throws ends the stream.
     */
    default void needs(long bytes) {}
}
