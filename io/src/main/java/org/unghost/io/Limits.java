package org.unghost.io;

import org.unghost.InvalidScanException;

/** The largest sizes that a file may claim. They are checked before anything of that size is allocated. */
public enum Limits {
    /** Samples in a line. */
    SAMPLES("samples in a line", 4096),
    /** Lines or columns of an image. */
    MATRIX("lines or columns", 2048),
    /** Receive channels. */
    COILS("coils", 128),
    /** Slice positions. */
    SLICES("slices", 1024),
    /** Echoes of one excitation. */
    ECHOES("echoes", 64),
    /** Images in a scan: slices x frames x echoes x averages. */
    IMAGES("images", 1 << 24),
    /** The samples of one slice, as complex64. */
    SLICE_BYTES("bytes in one slice", 1 << 29),
    /** A text header. */
    HEADER_BYTES("bytes of header", 1 << 26);

    private final String unit;
    private final int most;

    Limits(String unit, int most) {
        this.unit = unit;
        this.most = most;
    }

    /** The largest size allowed. */
    public int most() {
        return most;
    }

    /** Returns a size that lies from 1 to the limit, and throws {@link InvalidScanException} for any other. */
    public int check(long size) {
        if (size < 1 || size > most) {
            throw new InvalidScanException("the scan claims " + size + " " + unit + ", where 1 to " + most
                    + " are supported; the file is damaged, or its layout is not the one assumed");
        }
        return (int) size;
    }
}
