package org.unghost.server;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * A client's socket as a blocking channel on which every message has a deadline, in either direction. A plain socket
 * times only single reads, which a trickle defeats, and no writes. Only {@link #stop} and {@link #wake} are for other threads.
 */
final class Wire implements ByteChannel {
    /** The JDK copies a heap buffer through a native one of the same size, and keeps that for the thread. */
    private static final int LARGEST_TRANSFER = 1 << 18;

    private final SocketChannel socket;
    private final ServerSettings settings;
    private final String peer;
    private final Selector selector;
    private final SelectionKey key;
    private volatile boolean stopping;
    private Backlog backlog = Backlog.NONE;
    private long readStart = System.nanoTime();
    private long writeStart = readStart;
    private long bytesRead;

    /** Takes over a socket, even when it fails. */
    Wire(SocketChannel socket, ServerSettings settings) throws IOException {
        this.socket = socket;
        this.settings = settings;
        try {
            peer = name((InetSocketAddress) socket.getRemoteAddress());
            socket.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            selector = Selector.open();
        } catch (IOException e) {
            socket.close();
            throw e;
        }
        key = socket.register(selector, 0);
    }

    static String name(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (address.getAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":" + address.getPort();
    }

    static String seconds(Duration time) {
        return BigDecimal.valueOf(time.toNanos(), 9).stripTrailingZeros().toPlainString() + " s";
    }

    String peer() {
        return peer;
    }

    /** Shortens every wait, the present one included, to the grace. */
    void stop() {
        stopping = true;
        selector.wakeup();
    }

    /** Makes a wait for input look at the backlog. */
    void wake() {
        selector.wakeup();
    }

    /** Sets what is attended to while input is awaited. */
    void attendTo(Backlog backlog) {
        this.backlog = backlog;
    }

    boolean isStopping() {
        return stopping;
    }

    long bytesRead() {
        return bytesRead;
    }

    /** What has been read, and what waits in the kernel. */
    long bytesArrived() throws IOException {
        return bytesRead + socket.socket().getInputStream().available();
    }

    /** Starts the clock for the next message from the client. */
    void beginReading() {
        readStart = System.nanoTime();
    }

    /** Starts the clock for the next message to the client. */
    void beginWriting() {
        writeStart = System.nanoTime();
    }

    /** Waits until there is something to read, or {@link #stop} has been called. */
    void awaitInputOrStop() throws IOException {
        boolean ready = false;
        while (!ready && !stopping) {
            ready = awaitInput(settings.idleTimeout());
        }
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        ByteBuffer part = nextPart(into);
        int count;
        while ((count = socket.read(part)) == 0 && part.hasRemaining()) {
            awaitInput(patience());
        }
        into.position(into.position() + part.position());
        bytesRead += part.position();
        return count;
    }

    @Override
    public int write(ByteBuffer from) throws IOException {
        ByteBuffer part = nextPart(from);
        while (socket.write(part) == 0 && part.hasRemaining()) {
            awaitOutput(patience());
        }
        from.position(from.position() + part.position());
        return part.position();
    }

    /**
     * Ends the output, and discards input until the client hangs up or the grace is over. Closing with unread input
     * would reset the connection, and so destroy the last images and the reason on their way.
     */
    void linger() throws IOException {
        socket.shutdownOutput();
        backlog = Backlog.NONE;
        beginReading();
        ByteBuffer discarded = ByteBuffer.allocate(LARGEST_TRANSFER);
        while (socket.read(discarded.clear()) >= 0) {
            awaitInput(settings.grace());
        }
    }

    private static ByteBuffer nextPart(ByteBuffer whole) {
        return whole.slice(whole.position(), Math.min(whole.remaining(), LARGEST_TRANSFER));
    }

    private Duration patience() {
        return stopping && settings.grace().compareTo(settings.idleTimeout()) < 0
                ? settings.grace()
                : settings.idleTimeout();
    }

    /** Returns whether there is input; it may return early when not. The client's time runs only without a backlog. */
    private boolean awaitInput(Duration limit) throws IOException {
        boolean sent = backlog.sendReady();
        if (sent || backlog.isPending()) {
            beginReading();
        }
        long left = limit.toNanos() - (System.nanoTime() - readStart);
        if (left <= 0 && !sent && !backlog.isPending()) {
            throw new SocketTimeoutException("no complete message came within " + seconds(limit));
        }
        // Sending may have swallowed the wake-up of a stop, so the caller looks again first.
        return !sent && await(SelectionKey.OP_READ, Math.max(0, left));
    }

    private void awaitOutput(Duration limit) throws IOException {
        long left = limit.toNanos() - (System.nanoTime() - writeStart);
        if (left <= 0) {
            throw new IOException("the client took no complete message within " + seconds(limit)
                    + "; it must read images while it sends");
        }
        await(SelectionKey.OP_WRITE, left);
    }

    private boolean await(int operation, long nanoseconds) throws IOException {
        key.interestOps(operation);
        return selector.select(_ -> {}, TimeUnit.NANOSECONDS.toMillis(nanoseconds) + 1) > 0;
    }

    @Override
    public boolean isOpen() {
        return socket.isOpen();
    }

    @Override
    public void close() {
        try (socket) {
            selector.close();
        } catch (IOException _) {
            // The descriptors are released all the same, and nobody is left to tell.
        }
    }
}
