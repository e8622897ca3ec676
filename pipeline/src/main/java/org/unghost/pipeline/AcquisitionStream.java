package org.unghost.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.unghost.CalibrationScan;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.InvalidScanException;
import org.unghost.Method;
import org.unghost.Noise;
import org.unghost.io.Limits;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.image.ImageShape;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Acquisition.Role;
import org.unghost.io.raw.Receivers;
import org.unghost.io.raw.ScanHeader;
import org.unghost.pipeline.sort.Assembler;
import org.unghost.pipeline.sort.ImageKey;
import org.unghost.pipeline.sort.Lines;
import org.unghost.pipeline.sort.Refusals;
import org.unghost.pipeline.sort.Roster;
import org.unghost.pipeline.sort.Sorter;
import org.unghost.pipeline.source.Calibrations;
import org.unghost.pipeline.source.ScanNotes;

/**
 * A measurement that is corrected while it arrives, for one thread. It is sorted and judged as a file is. Images are
 * corrected in the background, several slices at once, and reach the listeners in order and on the caller's thread.
 * {@link #accept} waits when too many are under way, which holds a fast sender back. Every average is an image of its
 * own.
 */
public final class AcquisitionStream implements AutoCloseable {

    private static final Set<Method> METHODS_WITHOUT_CALIBRATION = Set.of(Method.LORAKS, Method.ALOHA);

    private record Sorted(ImageKey key, Lines lines) {}

    /** What the first image settles for all. */
    private record Plan(Assembler assembler, Receivers receivers, Optional<Noise> noise) {}

    private final Corrector corrector;
    private final ScanHeader header;
    private final ScanOptions options;
    private final List<ImageListener> listeners;
    private final StreamMonitor monitor;
    private final ScanNotes notes = new ScanNotes();
    private final Sorter sorter;
    private final Roster roster;
    private final CorrectionQueue queue;

    /** Complete images that have not been started. Only one whose calibration lines are yet to come stays here. */
    private final Deque<Sorted> waiting = new ArrayDeque<>();

    private final Map<Integer, SlicePosition> positions = new ConcurrentHashMap<>();
    private final Map<Integer, Boolean> isCalibrated = new HashMap<>();
    private final Map<ImageIndex, Integer> imagesSoFar = new HashMap<>();
    private @Nullable Plan plan;
    private long waitingBytes;
    private long bytesUnderway;
    private boolean hasNewImages;
    private boolean hasDefect;
    private int warningsGiven;

    AcquisitionStream(
            Corrector corrector,
            ScanHeader header,
            ScanOptions options,
            List<ImageListener> listeners,
            StreamMonitor monitor) {
        Refusals.requireSupported(header);
        this.corrector = corrector;
        this.header = header;
        this.options = options;
        this.listeners = listeners;
        this.monitor = monitor;
        roster = new Roster(header, options, notes);
        sorter = new Sorter(header, options, this::enter);
        queue = new CorrectionQueue(corrector.settings().threads(), monitor);
    }

    /** Takes the next readout, whose samples must stay readable until the stream is closed or lets go of it. */
    public void accept(Acquisition readout) throws IOException {
        warnIfLate(readout);
        sorter.accept(readout);
        if (hasNewImages) {
            hasNewImages = false;
            startWaiting(false);
        }
        if (hasDefect && !options.recover()) {
            var _ = roster.verdict(Optional.empty());
        }
        makeRoom();
        deliverReady();
    }

    /** Delivers the images that are corrected and next in order, without waiting. Returns whether there was one. */
    public boolean deliverReady() throws IOException {
        passOnWarnings();
        boolean any = queue.isOldestReady();
        while (queue.isOldestReady()) {
            queue.deliverOldest();
        }
        return any;
    }

    /** Waits for the images that are being corrected, and delivers them. They are sound whatever went wrong later. */
    public void deliverAll() throws IOException {
        passOnWarnings();
        while (!queue.isEmpty()) {
            queue.deliverOldest();
        }
    }

    /** Ends the measurement: delivers its last images, and throws what a file with these readouts would. */
    public void finish() throws IOException {
        sorter.finish();
        startWaiting(true);
        deliverAll();
        if (!roster.isEmpty()) {
            var _ = roster.verdict(Optional.empty());
        }
        passOnWarnings();
    }

    /** All the memory that it holds outside the corrector. */
    public long heldBytes() {
        return sorter.footprint() + roster.sampleBytes() + waitingBytes + bytesUnderway + queue.bytes();
    }

    /** Whether some image has lines, but not yet all of them. */
    public boolean hasOpenImages() {
        return sorter.hasOpenImages();
    }

    /** Whether some image is being corrected, or waits to be delivered. */
    public boolean isCorrecting() {
        return !queue.isEmpty();
    }

    private void enter(ImageKey key, Lines lines) {
        if (!roster.add(key, lines)) {
            hasDefect = true;
        } else if (!hasDefect || options.recover()) {
            waiting.add(new Sorted(key, lines));
            waitingBytes += lines.footprint();
            hasNewImages = true;
        }
    }

    private void startWaiting(boolean ended) throws IOException {
        while (!waiting.isEmpty()) {
            Sorted next = waiting.element();
            boolean isFirst = !isCalibrated.containsKey(next.key().slice());
            Optional<Lines> reference = isFirst ? sorter.references().of(next.lines(), notes) : Optional.empty();
            if (isFirst
                    && reference.isEmpty()
                    && needsCalibration(next.lines())
                    && !ended
                    && waitingBytes < monitor.memory() / 2) {
                notes.warn("the scan is accelerated, and its images wait for calibration lines");
                return;
            }
            while (queue.isFull()) {
                queue.deliverOldest();
            }
            isCalibrated.putIfAbsent(next.key().slice(), reference.isPresent());
            start(next, reference);
            waitingBytes -= waiting.remove().lines().footprint();
        }
    }

    private boolean needsCalibration(Lines image) {
        return image.isAccelerated()
                && !METHODS_WITHOUT_CALIBRATION.contains(corrector.settings().method());
    }

    @SuppressWarnings("MustBeClosedChecker") // The queue closes the arena.
    private void start(Sorted sorted, Optional<Lines> reference) throws IOException {
        Plan settled = plan(sorted.lines());
        ImageKey key = sorted.key();
        ImageIndex index = new ImageIndex(
                key.slice(),
                imagesSoFar.merge(new ImageIndex(key.slice(), 0, key.echo()), 1, Integer::sum) - 1,
                key.echo());
        Arena arena = Arena.ofShared();
        try {
            SegmentAllocator memory = (bytes, alignment) -> arena.allocate(announce(bytes), alignment);
            EpiSlice slice = Calibrations.whitened(
                    settled.assembler().image(sorted.lines(), settled.receivers(), memory), settled.noise());
            Optional<CalibrationScan> calibration = reference.flatMap(lines -> Calibrations.prepared(
                    settled.assembler().calibration(lines, settled.receivers(), memory), settled.noise(), memory));
            ImageShape shape = ImageShape.of(slice.columns(), slice.rows())
                    .withChannels(Pipeline.channels(
                            corrector.settings().combination(), slice.kSpace().coils(), slice.sampling()));
            announce(2L * Float.BYTES * shape.pixels() * shape.channels().count());
            ImageUnderway image = new ImageUnderway(shape, listeners, arena);
            String place = "slice " + roster.sliceCounters().indexOf(key.slice()) + ", frame " + index.frame();
            queue.add(
                    new CorrectionQueue.Item(index, sorted.lines().first(), image, arena, bytesUnderway), progress -> {
                        try {
                            image.addAverage(position(key.slice(), calibration).series(key.echo()), slice, progress);
                        } catch (InvalidScanException e) {
                            throw Run.located(place, e);
                        }
                    });
        } catch (UncheckedIOException e) {
            arena.close();
            throw e.getCause();
        } catch (RuntimeException | Error e) {
            arena.close();
            throw e;
        } finally {
            bytesUnderway = 0;
        }
    }

    private Plan plan(Lines first) {
        if (plan == null) {
            Limits.COILS.check(first.first().samples().coils());
            Assembler assembler = Assembler.ofScan(header, options, first, notes);
            var _ = assembler.check(first);
            UnusedOptions.find(options, assembler.assumesPolarities()).forEach(notes::warn);
            Receivers receivers = first.first().samples().receivers();
            plan = new Plan(
                    assembler,
                    receivers,
                    options.whiten() ? sorter.noise().measure(receivers, notes) : Optional.empty());
        }
        return plan;
    }

    /** A slice's images take turns, so no two threads ask for the same one. Calibrating would block a computeIfAbsent. */
    private SlicePosition position(int slice, Optional<CalibrationScan> calibration) {
        SlicePosition position = positions.get(slice);
        if (position == null) {
            position = new SlicePosition(corrector, calibration);
            positions.put(slice, position);
        }
        return position;
    }

    private long announce(long bytes) {
        bytesUnderway += bytes;
        try {
            makeRoom();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes;
    }

    private void makeRoom() throws IOException {
        long held = heldBytes();
        for (; held > monitor.memory() && !queue.isEmpty(); held = heldBytes()) {
            queue.deliverOldest();
        }
        monitor.needs(held);
    }

    private void warnIfLate(Acquisition readout) {
        if (readout.role() == Role.NOISE && options.whiten() && plan != null) {
            notes.warn("noise lines after the first image are not used; send them before it");
        } else if (readout.role() == Role.CALIBRATION
                && !isCalibrated.getOrDefault(readout.counters().slice(), true)) {
            notes.warn("calibration lines after their slice's first image are not used; send them before it");
        }
    }

    private void passOnWarnings() throws IOException {
        List<String> warnings = notes.warnings();
        while (warningsGiven < warnings.size()) {
            monitor.warn(warnings.get(warningsGiven++));
        }
    }

    /** Cancels the images that were not delivered, and frees what the corrector keeps for its slices. */
    @Override
    public void close() {
        queue.close();
        positions.values().forEach(SlicePosition::close);
        positions.clear();
    }
}
