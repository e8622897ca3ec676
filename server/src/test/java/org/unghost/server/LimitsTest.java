package org.unghost.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;
import static org.unghost.server.Scans.TINY;
import static org.unghost.server.Scans.changed;
import static org.unghost.server.Scans.json;
import static org.unghost.server.Scans.tiny;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.unghost.Settings;
import org.unghost.io.mrd.MrdMessage;
import org.unghost.simulator.MrdStream;

@Timeout(120)
class LimitsTest {
    private static final Duration SHORT = Duration.ofMillis(200);

    /** Their readouts and their images are each far more than a loopback connection buffers. */
    private static final int FLOOD_FRAMES = 500;

    @Test
    void aFurtherClientIsRefusedUntilAPlaceIsFree() throws Exception {
        try (Served served = new Served(ServerSettings.builder().maxConnections(1))) {
            Client first = served.connect();
            served.awaitLog("connected");
            for (int i = 0; i < 100; i++) {
                assertThat(served.exchange(tiny()).error()).contains("busy", "--max-connections");
            }
            assertThat(first.send(tiny()).finish().pixels()).hasSize(1);
            assertThat(served.exchange(tiny()).pixels()).hasSize(1);
        }
    }

    @Test
    void aSilentClientIsDismissed() throws IOException {
        try (Served served = new Served(ServerSettings.builder().idleTimeout(SHORT))) {
            assertThat(served.connect().reply().error()).contains("within 0.2 s", "--idle-timeout");
        }
    }

    @Test
    void aTrickleDoesNotKeepAConnection() throws Exception {
        try (Served served = new Served(ServerSettings.builder().idleTimeout(SHORT))) {
            Client client = served.connect().send(new byte[] {1, 0});
            int bytesOfTheName = 0;
            while (bytesOfTheName < 1000 && served.log.stream().noneMatch(line -> line.contains("ended"))) {
                client.send(new byte[1]);
                bytesOfTheName++;
                Thread.sleep(SHORT.dividedBy(10));
            }
            assertThat(bytesOfTheName).isLessThan(1000);
            assertThat(client.reply().error()).contains("no complete message");
        }
    }

    @Test
    void aClientThatDoesNotReadIsHeldBackAndLosesNothing() throws Exception {
        try (Served served = new Served()) {
            Client slow = served.connect();
            List<Object> flood = flood();
            FutureTask<Client> sending = new FutureTask<>(() -> slow.send(flood, new MrdMessage.Close()));
            Thread sender = Thread.ofPlatform().start(sending);

            assertThat(served.exchange(tiny()).pixels()).hasSize(1);
            assertThat(sender.join(Duration.ofSeconds(2))).isFalse();
            for (int frame = 0; frame < FLOOD_FRAMES; frame++) {
                assertThat((int) slow.nextImage().head().getChar(104)).isEqualTo(frame);
            }
            assertThat(sending.get().reply().errors()).isEmpty();
        }
    }

    @Test
    void aClientThatNeverReadsIsDropped() throws Exception {
        List<Object> flood = flood();
        try (Served served = new Served(ServerSettings.builder().idleTimeout(Duration.ofSeconds(3)))) {
            assertThatIOException().isThrownBy(() -> served.connect().send(flood));
            assertThat(served.awaitLog("ended")).contains("must read images while it sends");
        }
    }

    static Stream<Arguments> hoards() {
        byte[] line = TINY.image(0, 0).getLast();
        byte[] navigator = TINY.image(0, 0).getFirst();
        byte[] noise = changed(List.of(line), head -> head.putLong(2, 1L << 18)).getFirst();
        String plan = TINY.xml().replace("<y>24</y>", "<y>2048</y>");
        return Stream.of(
                argumentSet("open images", List.of(TINY.header(), inEverySlice(line))),
                argumentSet("navigators", List.of(TINY.header(), inEverySlice(navigator))),
                argumentSet("noise", List.of(TINY.header(), Collections.nCopies(500, noise))),
                argumentSet("a planned grid", List.of(new MrdMessage.Header(plan), TINY.image(0, 0))));
    }

    @ParameterizedTest
    @MethodSource("hoards")
    void aConnectionKeepsToItsMemory(Object hoard) throws IOException {
        try (Served served = new Served(ServerSettings.builder().connectionMemory(100_000))) {
            assertThat(served.exchange(hoard).error()).contains("100000 bytes that a connection may hold");
            assertThat(served.exchange(tiny(), TINY.image(0, 1), TINY.image(0, 2))
                            .pixels())
                    .hasSize(3);
        }
    }

    @Test
    void aClientCannotRaiseTheMemoryBudget() throws IOException {
        try (Served served = new Served(Settings.builder().memoryBudget(10_000), ServerSettings.builder())) {
            assertThat(served.exchange(json("{'memory-budget': '1G'}"), tiny()).error())
                    .contains("memory budget");
        }
    }

    @Test
    void aFailedConnectionGivesBackItsShareOfTheBudget() throws IOException {
        MrdStream stream = new MrdStream(Scans.small().build());
        List<Object> slice = List.of(stream.header(), stream.calibration(0), stream.image(0, 0));
        for (long budget = 1 << 20; ; budget += budget / 8) {
            try (Served served = new Served(Settings.builder().memoryBudget(budget), ServerSettings.builder())) {
                if (served.exchange(slice).errors().isEmpty()) {
                    // The budget now has less to spare than a few calibrations take.
                    for (int i = 0; i < 12; i++) {
                        assertThat(served.exchange(slice, new byte[2]).images()).hasSize(1);
                    }
                    return;
                }
            }
        }
    }

    @Test
    void aClientCannotKeepAThread() throws IOException {
        try (Served served = new Served(ServerSettings.builder().imageTimeout(SHORT))) {
            MrdMessage endless = json("{'iterations': 2000000000, 'tolerance': 0}");
            assertThat(served.exchange(endless, tiny()).error()).contains("longer than 0.2 s", "--image-timeout");
        }
    }

    @Test
    void limitsOutOfRangeAreRefused() {
        ServerSettings.Builder builder = ServerSettings.builder();
        assertThatIllegalArgumentException().isThrownBy(() -> builder.port(65536));
        assertThatIllegalArgumentException().isThrownBy(() -> builder.maxConnections(0));
        assertThatIllegalArgumentException().isThrownBy(() -> builder.connectionMemory(0));
        assertThatIllegalArgumentException().isThrownBy(() -> builder.idleTimeout(Duration.ZERO));
        assertThatIllegalArgumentException().isThrownBy(() -> builder.grace(Duration.ofDays(366)));
    }

    private static List<byte[]> inEverySlice(byte[] readout) {
        return IntStream.range(0, 500)
                .mapToObj(slice -> changed(List.of(readout), head -> head.putChar(248, (char) slice)))
                .map(List::getFirst)
                .toList();
    }

    private static List<Object> flood() {
        MrdStream stream = new MrdStream(Scans.small().build());
        List<byte[]> lines = stream.image(0, 0);
        return List.of(
                json("{'method': 'none', 'combine': 'none', 'part': 'complex'}"),
                stream.header(),
                IntStream.range(0, FLOOD_FRAMES)
                        .mapToObj(frame -> Scans.joined(changed(lines, head -> head.putChar(254, (char) frame))))
                        .toList());
    }
}
