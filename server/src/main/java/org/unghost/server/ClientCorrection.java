package org.unghost.server;

import java.io.IOException;
import java.util.List;
import org.unghost.Corrector;
import org.unghost.Result;
import org.unghost.io.mrd.MrdEncoder;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.ScanHeader;
import org.unghost.pipeline.AcquisitionStream;
import org.unghost.pipeline.CorrectedImage;
import org.unghost.pipeline.Pipeline;

/** Takes one client's acquisitions through the pipeline, and sends each image back. */
final class ClientCorrection implements AutoCloseable {
    /** What the client has asked for by its first acquisition. */
    record Order(Corrector corrector, ScanHeader header, ClientSettings settings) {}

    private final Outbox outbox;
    private final Allowance allowance;
    private final MrdEncoder encoder;
    private final AcquisitionStream stream;
    private final boolean rampsUnknown;

    ClientCorrection(Order order, ServerSettings limits, Outbox outbox) {
        ScanHeader header = order.header();
        this.outbox = outbox;
        allowance = new Allowance(limits);
        encoder = new MrdEncoder(header, order.settings().part());
        rampsUnknown = header.is(ScanHeader.Trait.RAMPS_UNSTATED)
                && header.encodings().getFirst().ramps().isEmpty()
                && order.settings().ramps().isEmpty();
        stream = new Pipeline(order.corrector())
                .stream(header, order.settings(), List.of(this::send)).monitoredBy(allowance);
    }

    void accept(Acquisition readout) throws IOException {
        allowance.restartClock();
        stream.accept(readout);
    }

    void finish() throws IOException {
        allowance.restartClock();
        stream.finish();
    }

    boolean hasOpenImages() {
        return stream.hasOpenImages();
    }

    private void send(CorrectedImage image) throws IOException {
        if (rampsUnknown) {
            outbox.warn("the header gives no ramp timing; if samples were taken on the ramps, set \"ramps\"");
        }
        for (Result result : image.results()) {
            for (String warning : result.warnings()) {
                outbox.warn(warning);
            }
        }
        Acquisition firstLine = image.firstLine().orElseThrow();
        outbox.image(
                encoder.image(new MrdEncoder.Content(firstLine, image.index().echo(), image.shape(), image.pixels())));
        allowance.restartClock();
    }

    @Override
    public void close() {
        stream.close();
    }
}
