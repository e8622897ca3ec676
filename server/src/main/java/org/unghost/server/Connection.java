package org.unghost.server;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.Optional;
import org.unghost.CancelledException;
import org.unghost.Corrector;
import org.unghost.MissingDataException;
import org.unghost.UnghostException;
import org.unghost.io.mrd.MrdMessage;

/** One client from first message to last. Whatever goes wrong ends here, in the log and in a text for the client. */
final class Connection {
    private final Wire wire;
    private final Corrector corrector;
    private final ServerSettings settings;
    private final Outbox outbox;

    Connection(Wire wire, Corrector corrector, ServerSettings settings) {
        this.wire = wire;
        this.corrector = corrector;
        this.settings = settings;
        outbox = new Outbox(wire);
    }

    /** Gives up its place before the last message, so that a client who reconnects at once finds it free. */
    void serve(Runnable leave) {
        Optional<String> error;
        try {
            log(INFO, "connected");
            error = converse();
        } finally {
            leave.run();
        }
        part(error);
    }

    void refuse() {
        part(Optional.of("the server is busy with as many connections as it allows (" + settings.maxConnections()
                + "); try again later, or raise its --max-connections"));
    }

    private Optional<String> converse() {
        Inbox inbox = new Inbox(wire, settings.grace());
        try (Measurement measurement = new Measurement(corrector, settings, outbox)) {
            wire.attendTo(measurement);
            receive(inbox, measurement);
            return Optional.empty();
        } catch (CancelledException _) {
            return Optional.of("an image took longer than " + Wire.seconds(settings.imageTimeout())
                    + "; choose cheaper settings, or raise the server's --image-timeout");
        } catch (MissingDataException e) {
            return Optional.of(e.getMessage() + "; in a stream, such lines come before the image's last one");
        } catch (IOException | Dismissal | UnghostException e) {
            return Optional.of(requireNonNullElse(e.getMessage(), "the connection broke"));
        } catch (OutOfMemoryError _) {
            return Optional.of("the server ran out of memory; raise its -Xmx, or lower its --max-connections");
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            settings.logger().log(ERROR, wire.peer() + " met an internal error", e);
            return Optional.of("internal error (" + e + "); the server's log shows where");
        }
    }

    /** The images that were complete before a failure are still sent. A failure of theirs came first, and so wins. */
    private static void receive(Inbox inbox, Measurement measurement) throws IOException {
        try {
            MrdMessage message;
            do {
                message = inbox.next(measurement::hasOpenImages);
                measurement.accept(message);
            } while (!(message instanceof MrdMessage.Close));
        } catch (IOException | Dismissal | UnghostException e) {
            measurement.sendRemaining();
            throw e;
        }
    }

    private void part(Optional<String> error) {
        String images = outbox.images() + (outbox.images() == 1 ? " image" : " images");
        try {
            if (error.isPresent()) {
                log(WARNING, "ended after " + images + ": " + Outbox.tidy(error.get()));
                outbox.error(error.get());
            } else {
                log(INFO, "finished with " + images);
            }
            outbox.close();
            wire.linger();
        } catch (IOException e) {
            log(DEBUG, "did not part in order: " + e.getMessage());
        }
    }

    private void log(System.Logger.Level level, String event) {
        settings.logger().log(level, wire.peer() + " " + event);
    }
}
