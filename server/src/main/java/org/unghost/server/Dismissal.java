package org.unghost.server;

/** Ends a connection. Its message tells the client the cause and the remedy. */
final class Dismissal extends RuntimeException {
    private static final long serialVersionUID = 1;

    Dismissal(String message) {
        super(message);
    }
}
