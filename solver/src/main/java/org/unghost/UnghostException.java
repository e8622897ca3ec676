package org.unghost;

import java.io.Serial;

/** Why a correction gave no image. The message names the cause and, where there is one, the remedy. */
public abstract class UnghostException extends RuntimeException {
    @Serial
    private static final long serialVersionUID = 1;

    UnghostException(String message) {
        super(message);
    }
}
