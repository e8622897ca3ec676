package org.unghost;

import java.io.Serial;

/**
 * OpenBLAS and FFTW cannot be loaded on this system, or this JVM denies native access. The message names the packages to
 * install or the flag to add. A later {@link Corrector#open} tries again.
 */
public final class UnsupportedPlatformException extends UnghostException {
    @Serial
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message the cause and the remedy
     * @param cause the loader's failure
     */
    public UnsupportedPlatformException(String message, Throwable cause) {
        super(message);
        initCause(cause);
    }
}
