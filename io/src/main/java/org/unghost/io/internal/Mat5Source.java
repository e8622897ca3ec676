package org.unghost.io.internal;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.types.Source;

/**
 * Feeds a stream to the MATLAB library. Its own sources ask for permission to write, and use {@code sun.misc.Unsafe},
 * about which the JVM prints four lines.
 */
final class Mat5Source implements Source {
    private static final int BUFFER_BYTES = 1 << 16;

    private final InputStream in;
    private ByteOrder order = ByteOrder.nativeOrder();
    private long position;

    Mat5Source(InputStream in) {
        this.in = new BufferedInputStream(in, BUFFER_BYTES);
    }

    @Override
    public Source order(ByteOrder order) {
        this.order = order;
        return this;
    }

    @Override
    public ByteOrder order() {
        return order;
    }

    @Override
    public long getPosition() {
        return position;
    }

    @Override
    public void readBytes(byte[] target, int offset, int count) throws IOException {
        if (in.readNBytes(target, offset, count) < count) {
            throw new EOFException();
        }
        position += count;
    }

    private ByteBuffer next(int count, int bytesEach) throws IOException {
        byte[] bytes = new byte[Math.multiplyExact(count, bytesEach)];
        readBytes(bytes, 0, bytes.length);
        return ByteBuffer.wrap(bytes).order(order);
    }

    @Override
    public void readByteBuffer(ByteBuffer target) throws IOException {
        while (target.hasRemaining()) {
            target.put(next(Math.min(target.remaining(), BUFFER_BYTES), 1));
        }
    }

    @Override
    public byte readByte() throws IOException {
        return next(1, 1).get();
    }

    @Override
    public short readShort() throws IOException {
        return next(1, Short.BYTES).getShort();
    }

    @Override
    public void readShorts(short[] target, int offset, int count) throws IOException {
        next(count, Short.BYTES).asShortBuffer().get(target, offset, count);
    }

    @Override
    public int readInt() throws IOException {
        return next(1, Integer.BYTES).getInt();
    }

    @Override
    public void readInts(int[] target, int offset, int count) throws IOException {
        next(count, Integer.BYTES).asIntBuffer().get(target, offset, count);
    }

    @Override
    public long readLong() throws IOException {
        return next(1, Long.BYTES).getLong();
    }

    @Override
    public void readLongs(long[] target, int offset, int count) throws IOException {
        next(count, Long.BYTES).asLongBuffer().get(target, offset, count);
    }

    @Override
    public float readFloat() throws IOException {
        return next(1, Float.BYTES).getFloat();
    }

    @Override
    public void readFloats(float[] target, int offset, int count) throws IOException {
        next(count, Float.BYTES).asFloatBuffer().get(target, offset, count);
    }

    @Override
    public double readDouble() throws IOException {
        return next(1, Double.BYTES).getDouble();
    }

    @Override
    public void readDoubles(double[] target, int offset, int count) throws IOException {
        next(count, Double.BYTES).asDoubleBuffer().get(target, offset, count);
    }

    @Override
    public void skip(long bytes) throws IOException {
        in.skipNBytes(bytes);
        position += Math.max(0, bytes);
    }

    /** Closing the result leaves this source at the end of the compressed bytes. */
    @Override
    public Source readInflated(int bytes, int bufferBytes) {
        long end = position + bytes;
        InputStream compressed = new InputStream() {
            @Override
            public int read() throws IOException {
                return position < end ? readByte() & 0xff : -1;
            }

            @Override
            public int read(byte[] target, int offset, int most) throws IOException {
                if (position >= end) {
                    return -1;
                }
                int count = (int) Math.min(most, end - position);
                readBytes(target, offset, count);
                return count;
            }

            @Override
            public void close() throws IOException {
                Mat5Source.this.skip(end - position);
            }
        };
        return new Mat5Source(new InflaterInputStream(compressed)).order(order);
    }

    @Override
    public boolean isMutatedByChildren() {
        return true;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
