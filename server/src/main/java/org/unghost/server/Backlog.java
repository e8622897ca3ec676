package org.unghost.server;

import java.io.IOException;

/** Images that are corrected while a connection waits for input, and that it sends meanwhile. */
interface Backlog {
    Backlog NONE = new Backlog() {};

    /** Sends what is ready, and returns whether there was anything. */
    default boolean sendReady() throws IOException {
        return false;
    }

    /** Whether the client may be waiting for an image, and so is not idle. */
    default boolean isPending() {
        return false;
    }
}
