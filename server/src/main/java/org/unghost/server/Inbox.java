package org.unghost.server;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.unghost.io.mrd.MrdMessage;
import org.unghost.io.mrd.MrdReader;

/** A client's messages and, once the server is stopping, the decision which of them still count. */
final class Inbox {
    private static final long UNKNOWN = -1;

    private final Wire wire;
    private final MrdReader reader;
    private final Duration grace;
    private long arrivedAtStop = UNKNOWN;
    private long stopTime;

    Inbox(Wire wire, Duration grace) {
        this.wire = wire;
        this.grace = grace;
        reader = new MrdReader(wire, ServerSettings.LARGEST_MESSAGE);
    }

    MrdMessage next(BooleanSupplier hasOpenImages) throws IOException {
        try {
            wire.beginReading();
            wire.awaitInputOrStop();
            if (wire.isStopping() && !isInHand(hasOpenImages)) {
                throw stopped();
            }
            return reader.read();
        } catch (SocketTimeoutException e) {
            throw wire.isStopping()
                    ? stopped()
                    : new Dismissal(e.getMessage() + "; send sooner, or raise the server's --idle-timeout");
        }
    }

    /** What had arrived by the stop is in hand and, for the length of the grace, the rest of the images begun. */
    private boolean isInHand(BooleanSupplier hasOpenImages) throws IOException {
        if (arrivedAtStop == UNKNOWN) {
            arrivedAtStop = wire.bytesArrived();
            stopTime = System.nanoTime();
            wire.beginReading();
        }
        return wire.bytesRead() < arrivedAtStop
                || (hasOpenImages.getAsBoolean() && System.nanoTime() - stopTime < grace.toNanos());
    }

    private static Dismissal stopped() {
        return new Dismissal("the server is shutting down; send the rest of the scan when it is back");
    }
}
