package org.unghost;

import java.io.Serial;

/** The data cannot be a scan: a short buffer, samples that are not finite, a calibration of other coils. */
public final class InvalidScanException extends UnghostException {
    @Serial
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message the cause and the remedy
     */
    public InvalidScanException(String message) {
        super(message);
    }
}
