package org.unghost.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.unghost.server.Scans.TINY;
import static org.unghost.server.Scans.joined;
import static org.unghost.server.Scans.tiny;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ShutdownTest {
    private static final ServerSettings.Builder PATIENT =
            ServerSettings.builder().grace(Duration.ofHours(1));

    @Test
    void anImageThatHasBegunIsFinishedButNoOther() throws Exception {
        try (Served served = new Served(PATIENT)) {
            List<byte[]> second = TINY.image(0, 1);
            Client client = served.connect().send(tiny());
            client.nextImage();
            client.send(joined(second.subList(0, 10)));
            Thread closing = beginToClose(served);

            assertThat(closing.isAlive()).isTrue();
            Client.Reply reply = client.send(second.subList(10, second.size())).reply();
            assertThat(reply.images()).hasSize(1);
            assertThat(reply.error()).contains("shutting down");
            closing.join();
        }
    }

    @Test
    void imagesThatHaveArrivedAreFinishedThoughUnread() throws Exception {
        byte[] scan = joined(List.of(TINY.header(), joined(TINY.image(0, 0)), joined(TINY.image(0, 1))));
        try (Served served = new Served(PATIENT)) {
            Semaphore gate = new Semaphore(0);
            Semaphore atTheGate = new Semaphore(0);
            served.onLog = _ -> {
                served.onLog = _ -> {};
                atTheGate.release();
                gate.acquireUninterruptibly();
            };
            Client client = served.connect().send(scan);
            atTheGate.acquire();
            served.awaitLog("connected");
            Thread closing = beginToClose(served);
            gate.release();

            assertThat(client.reply().images()).hasSize(2);
            closing.join();
        }
    }

    @Test
    void aStalledClientDelaysItOnlyByTheGrace() throws Exception {
        try (Served served = new Served(ServerSettings.builder().grace(Duration.ofMillis(100)))) {
            Client client = served.connect().send(tiny());
            client.nextImage();
            client.send(TINY.image(0, 1).subList(0, 10));
            served.server.close();
            served.server.awaitClose();
            assertThat(client.reply().error()).contains("shutting down");
        }
    }

    /** Returns once the shutdown has reached an idle client. */
    private static Thread beginToClose(Served served) throws IOException, InterruptedException {
        long before = connections(served);
        Client idle = served.connect();
        while (connections(served) == before) {
            served.awaitLog("connected");
        }
        Thread closing = Thread.ofPlatform().start(served.server::close);
        assertThat(idle.reply().error()).contains("shutting down");
        return closing;
    }

    private static long connections(Served served) {
        return served.log.stream().filter(line -> line.endsWith("connected")).count();
    }
}
