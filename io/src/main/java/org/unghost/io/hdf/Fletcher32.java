package org.unghost.io.hdf;

import io.jhdf.exceptions.HdfFilterException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** HDF5's checksum filter. */
final class Fletcher32 {
    static final int ID = 3;

    private static final int MODULUS = 65_535;

    private Fletcher32() {}

    /** Returns a chunk without the checksum at its end. */
    static byte[] verify(byte[] chunk) {
        int length = chunk.length - Integer.BYTES;
        long low = 0;
        long high = 0;
        for (int at = 0; at < length; at += 2) {
            low = (low + ((chunk[at] & 0xff) << 8 | (at + 1 < length ? chunk[at + 1] & 0xff : 0))) % MODULUS;
            high = (high + low) % MODULUS;
        }
        ByteBuffer stored = ByteBuffer.wrap(chunk);
        // Before version 1.6.3, HDF5 swapped the bytes of each half.
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            if (stored.order(order).getChar(length) % MODULUS == low && stored.getChar(length + 2) % MODULUS == high) {
                return Arrays.copyOf(chunk, length);
            }
        }
        throw new HdfFilterException("a chunk fails its checksum");
    }
}
