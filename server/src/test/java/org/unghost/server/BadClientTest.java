package org.unghost.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;
import static org.unghost.server.Scans.TINY;
import static org.unghost.server.Scans.changed;
import static org.unghost.server.Scans.tiny;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.unghost.Settings;
import org.unghost.io.mrd.MrdMessage;
import org.unghost.simulator.CalibrationKind;

/** Around every test, another client is halfway through an image, which it must get unchanged. */
@Timeout(120)
class BadClientTest {
    private static final List<byte[]> LINES = TINY.image(0, 0);

    private Served served;
    private Client bystander;

    @BeforeEach
    void beginAnImage() throws IOException {
        served = new Served(
                Settings.builder().memoryBudget(64 << 20),
                ServerSettings.builder().connectionMemory(16 << 20));
        bystander = served.connect().send(TINY.header(), LINES.subList(0, 10));
    }

    @AfterEach
    void finishIt() throws IOException {
        try (Served closing = served) {
            Client.Reply reply = bystander.send(LINES.subList(10, LINES.size())).finish();
            assertThat(reply.pixels()).isEqualTo(closing.exchange(tiny()).pixels());
            assertThat(closing.log).noneMatch(line -> line.contains("internal error") || line.contains("Zyxwv"));
        }
    }

    static Stream<Arguments> rubbish() {
        HexFormat hex = HexFormat.of();
        List<byte[]> oversized =
                changed(LINES, head -> head.putChar(34, '\uffff').putChar(38, '\uffff'));
        List<byte[]> uncalibrated = Scans.whole(
                Scans.small().acceleration(2).calibration(CalibrationKind.NONE).build());
        return Stream.of(
                argumentSet("another protocol", "GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII), "not an MRD stream"),
                argumentSet("a header of 4 GB", hex.parseHex("0300ffffffff"), "claims 4294967295 bytes"),
                argumentSet("a readout of 34 GB", List.of(TINY.header(), oversized), "16777216 in all are allowed"),
                argumentSet("broken XML", new MrdMessage.Header("<a><patientName>Zyxwv</a>"), "not well-formed"),
                argumentSet("a swarm of tags", new MrdMessage.Header("<a/>".repeat(100_001)), "more than 100000 tags"),
                argumentSet("no calibration", uncalibrated, "before the image's last one"),
                argumentSet("no header", LINES, "before the header"),
                argumentSet("two headers", List.of(TINY.header(), TINY.header()), "a second header"),
                argumentSet("a line twice", List.of(TINY.header(), LINES.get(5), LINES.get(5)), "acquired twice"),
                argumentSet(
                        "compression",
                        List.of(TINY.header(), changed(LINES, head -> head.putLong(2, 1L << 53))),
                        "without compression"),
                argumentSet(
                        "no echo train",
                        List.of(
                                new MrdMessage.Header(TINY.xml().replaceAll("epi|ConventionalEPI", "other")),
                                changed(LINES.subList(3, LINES.size()), head -> head.putLong(2, 0))),
                        "not an EPI scan"));
    }

    @ParameterizedTest
    @MethodSource
    void rubbish(Object sent, String explanation) throws IOException {
        assertThat(served.exchange(sent).error()).contains(explanation).doesNotContain("Zyxwv");
    }

    @Test
    void theReasonSurvivesAClientThatSendsOnAndReadsLate() throws IOException {
        Client.Reply reply = served.exchange(tiny(), new byte[12 << 20]);
        assertThat(reply.images()).hasSize(1);
        assertThat(reply.error()).contains("message id 0");
    }

    @Test
    void aStreamThatEndsMidMessageIsToldSo() throws IOException {
        Client client = served.connect().send(tiny(), Arrays.copyOf(LINES.getFirst(), 100));
        Client.Reply reply = client.endOutput().reply();
        assertThat(reply.images()).hasSize(1);
        assertThat(reply.error()).contains("without a close message");
    }

    @Test
    void aCrashedClientIsNoticed() throws Exception {
        Client client = served.connect().send(tiny());
        client.nextImage();
        client.send(TINY.image(0, 1).subList(0, 10)).reset();
        assertThat(served.awaitLog("ended")).contains("after 1 image: ");
    }

    @Test
    void damagedBytesGiveAnImageOrAReason() throws IOException {
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 80; round++) {
            int[] offsets = random.ints(3, 0, 340).toArray();
            byte value = (byte) random.nextInt();
            boolean everyLine = random.nextBoolean();
            List<byte[]> lines = changed(LINES, head -> {
                if (everyLine || random.nextInt(10) == 0) {
                    Arrays.stream(offsets).forEach(offset -> head.put(offset, value));
                }
            });
            Client.Reply reply = served.connect()
                    .send(TINY.header(), lines, new MrdMessage.Close())
                    .endOutput()
                    .reply();
            assertThat(reply.images().size() + reply.texts().size()).isPositive();
            refused += reply.errors().size();
        }
        assertThat(refused).isStrictlyBetween(0, 80);
    }
}
