package org.unghost.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SegmentAllocator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.InvalidScanException;
import org.unghost.Noise;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.image.ImageShape;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Counters;
import org.unghost.io.raw.ScanHeader;
import org.unghost.pipeline.sort.Assembler;
import org.unghost.pipeline.sort.Lines;
import org.unghost.pipeline.sort.Refusals;
import org.unghost.pipeline.sort.Sorter;
import org.unghost.pipeline.source.Calibrations;

/**
 * A measurement that is corrected while it arrives, for one thread. The call that completes an image also corrects and
 * delivers it, which holds a fast sender back. Every average is an image of its own, and noise and calibration lines
 * must come before the image that needs them ends.
 */
public final class AcquisitionStream implements AutoCloseable {
    private final Corrector corrector;
    private final ScanOptions options;
    private final List<ImageListener> listeners;
    private final Sorter sorter;
    private final Assembler assembler;
    private final Map<Integer, SlicePosition> positions = new HashMap<>();
    private final Map<ImageIndex, Integer> imagesSoFar = new HashMap<>();
    private Optional<Noise> noise = Optional.empty();
    private StreamMonitor monitor = StreamMonitor.NONE;
    private int linesOfAnImage;
    private long bytesUnderway;

    AcquisitionStream(Corrector corrector, ScanHeader header, ScanOptions options, List<ImageListener> listeners) {
        Refusals.requireSupported(header);
        this.corrector = corrector;
        this.options = options;
        this.listeners = listeners;
        assembler = new Assembler(header, options);
        sorter = new Sorter(header, options, Sorter.Patience.EAGER, this::correct);
    }

    /** Puts all that follows under a monitor, and returns this stream. */
    public AcquisitionStream monitoredBy(StreamMonitor monitor) {
        this.monitor = monitor;
        return this;
    }

    /** Takes the next readout, whose samples must stay readable until the stream is closed or lets go of it. */
    public void accept(Acquisition readout) throws IOException {
        try {
            sorter.accept(readout);
            monitor.needs(sorter.footprint());
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** Ends the measurement, and corrects the images that could not be known to be complete before. */
    public void finish() throws IOException {
        try {
            sorter.finish();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** The size of the samples that wait for their image to be complete, or are kept for calibration. */
    public long heldBytes() {
        return sorter.heldBytes();
    }

    /** Whether some image has lines, but not yet all of them. */
    public boolean hasOpenImages() {
        return sorter.hasOpenImages();
    }

    private void correct(Counters counters, Lines lines) {
        if (assembler.isCutShort(lines) || lines.imageLines() < linesOfAnImage) {
            if (options.recover()) {
                return;
            }
            throw new InvalidScanException("slice %d of repetition %d is incomplete, with %d lines"
                    .formatted(counters.slice(), counters.volume().repetition(), lines.imageLines()));
        }
        linesOfAnImage = lines.imageLines();
        if (positions.isEmpty() && options.whiten()) {
            noise = sorter.noise().measure(lines.first().samples().coils());
        }
        try (Arena arena = Arena.ofConfined()) {
            bytesUnderway = lines.footprint();
            SegmentAllocator memory = (bytes, alignment) -> arena.allocate(announce(bytes), alignment);
            EpiSlice slice = Calibrations.whitened(assembler.image(lines, memory), noise);
            SlicePosition position = positions.computeIfAbsent(counters.slice(), counter -> calibrate(counter, memory));
            ImageShape shape = ImageShape.of(slice.columns(), slice.rows())
                    .withChannels(Pipeline.channels(
                            corrector.settings().combination(), slice.kSpace().coils(), slice.sampling()));
            announce(2L * Float.BYTES * shape.pixels() * shape.channels().count());
            try (ImageUnderway image = new ImageUnderway(shape, listeners)) {
                image.addAverage(position.series(counters.echo()), slice, monitor);
                int count = imagesSoFar.merge(new ImageIndex(counters.slice(), 0, counters.echo()), 1, Integer::sum);
                image.deliver(new ImageIndex(counters.slice(), count - 1, counters.echo()), Optional.of(lines.first()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private long announce(long bytes) {
        bytesUnderway += bytes;
        monitor.needs(sorter.footprint() + bytesUnderway);
        return bytes;
    }

    private SlicePosition calibrate(int slice, SegmentAllocator memory) {
        return new SlicePosition(
                corrector,
                sorter.calibration(slice)
                        .map(lines -> Calibrations.whitened(assembler.calibration(lines, memory), noise)));
    }

    /** Frees what the corrector keeps for its slices. */
    @Override
    public void close() {
        positions.values().forEach(SlicePosition::close);
        positions.clear();
    }
}
