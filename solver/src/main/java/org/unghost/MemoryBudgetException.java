package org.unghost;

import java.io.Serial;

/** The job would need more native memory than {@link Settings#memoryBudget()} allows. */
public final class MemoryBudgetException extends UnghostException {
    @Serial
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message the cause and the remedy
     */
    public MemoryBudgetException(String message) {
        super(message);
    }
}
