package org.unghost.io.internal;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** How a file stores a complex number: its real part, then its imaginary part. */
public record ComplexType(int partBytes, boolean integer, ByteOrder order) {
    public static final ComplexType LITTLE_ENDIAN_FLOATS = new ComplexType(Float.BYTES, false, ByteOrder.LITTLE_ENDIAN);

    public static Optional<ComplexType> ofFloats(int partBytes, ByteOrder order) {
        boolean known = partBytes == Float.BYTES || partBytes == Double.BYTES;
        return known ? Optional.of(new ComplexType(partBytes, false, order)) : Optional.empty();
    }

    public static Optional<ComplexType> ofIntegers(int partBytes, ByteOrder order) {
        boolean known = partBytes == Short.BYTES || partBytes == Integer.BYTES;
        return known ? Optional.of(new ComplexType(partBytes, true, order)) : Optional.empty();
    }

    public int bytes() {
        return 2 * partBytes;
    }

    /** Whether the bytes already are this machine's complex64. */
    public boolean isNative() {
        return equals(new ComplexType(Float.BYTES, false, ByteOrder.nativeOrder()));
    }

    /** Converts all that remains of a buffer to complex64. */
    public void convert(ByteBuffer source, MemorySegment target) {
        source.order(order);
        for (long i = 0; source.hasRemaining(); i++) {
            target.setAtIndex(JAVA_FLOAT_UNALIGNED, i, next(source));
        }
    }

    private float next(ByteBuffer source) {
        if (integer) {
            return partBytes == Short.BYTES ? source.getShort() : (float) source.getInt();
        }
        return partBytes == Float.BYTES ? source.getFloat() : (float) source.getDouble();
    }
}
