package org.unghost;

import java.io.Serial;

/** The method needs something that this scan lacks, such as a calibration scan or navigators. */
public final class MissingDataException extends UnghostException {
    @Serial
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message the cause and the remedy
     */
    public MissingDataException(String message) {
        super(message);
    }
}
