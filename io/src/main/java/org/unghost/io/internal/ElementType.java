package org.unghost.io.internal;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.Set;

/**
 * How a file stores an element: one number, or a real part and then an imaginary part.
 *
 * @param partBytes the size of one number
 * @param integer whether it is a signed integer rather than a float
 * @param order of its bytes
 * @param complex whether an element has two
 */
public record ElementType(int partBytes, boolean integer, ByteOrder order, boolean complex) {
    public static final ElementType LITTLE_ENDIAN_COMPLEX64 =
            new ElementType(Float.BYTES, false, ByteOrder.LITTLE_ENDIAN, true);

    public static Optional<ElementType> ofFloats(int bytes, ByteOrder order) {
        return Set.of(2, 4, 8).contains(bytes)
                ? Optional.of(new ElementType(bytes, false, order, false))
                : Optional.empty();
    }

    public static Optional<ElementType> ofIntegers(int bytes, ByteOrder order) {
        return Set.of(1, 2, 4, 8).contains(bytes)
                ? Optional.of(new ElementType(bytes, true, order, false))
                : Optional.empty();
    }

    public ElementType inPairs() {
        return new ElementType(partBytes, integer, order, true);
    }

    public int bytes() {
        return complex ? 2 * partBytes : partBytes;
    }

    /** Whether the bytes already are this machine's complex64. */
    public boolean isNative() {
        return partBytes == Float.BYTES && !integer && complex && order.equals(ByteOrder.nativeOrder());
    }

    /** Converts all that remains of a buffer to complex64. */
    public void convert(ByteBuffer source, MemorySegment target) {
        source.order(order);
        for (long i = 0; source.hasRemaining(); i += 2) {
            target.setAtIndex(JAVA_FLOAT_UNALIGNED, i, next(source));
            target.setAtIndex(JAVA_FLOAT_UNALIGNED, i + 1, complex ? next(source) : 0);
        }
    }

    private float next(ByteBuffer source) {
        return switch (partBytes) {
            case 1 -> source.get();
            case 2 -> integer ? source.getShort() : Float.float16ToFloat(source.getShort());
            case 4 -> integer ? (float) source.getInt() : source.getFloat();
            default -> integer ? (float) source.getLong() : (float) source.getDouble();
        };
    }
}
