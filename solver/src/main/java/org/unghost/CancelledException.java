package org.unghost;

import java.io.Serial;

/** The calling thread was interrupted, or the job's {@link Monitor} cancelled it. */
public final class CancelledException extends UnghostException {
    @Serial
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message the cause and the remedy
     */
    public CancelledException(String message) {
        super(message);
    }
}
