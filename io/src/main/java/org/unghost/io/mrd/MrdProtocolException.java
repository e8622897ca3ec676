package org.unghost.io.mrd;

import java.io.IOException;

/** The other side broke the MRD streaming protocol, or a limit on it. The stream cannot be read any further. */
public final class MrdProtocolException extends IOException {
    private static final long serialVersionUID = 1;

    /** Takes the cause and its remedy, which must not quote the stream. */
    public MrdProtocolException(String message) {
        super(message);
    }
}
