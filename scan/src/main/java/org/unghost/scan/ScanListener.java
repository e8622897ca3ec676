package org.unghost.scan;

import java.io.IOException;

/** Receives a scan's corrected images. Those of one slice come in order; different slices come on different threads, at once. */
@FunctionalInterface
public interface ScanListener {
    /**
     * Takes an image. What this throws ends the correction, and reaches its caller.
     *
     * @param image valid during the call
     * @throws IOException if the image cannot be passed on
     */
    void accept(ScanImage image) throws IOException;
}
