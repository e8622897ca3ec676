package org.unghost.pipeline.sort;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.BiConsumer;
import org.unghost.InvalidScanException;
import org.unghost.io.Limits;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Acquisition.Role;
import org.unghost.io.raw.Counters;
import org.unghost.io.raw.Encoding;
import org.unghost.io.raw.ScanHeader;
import org.unghost.pipeline.ScanOptions;

/** Sorts readouts into images, calibration lines and noise by their headers alone. It never reads a sample. */
public final class Sorter {
    /** When an image is handed on. */
    public enum Patience {
        /** As soon as it looks complete, for a stream. */
        EAGER,
        /** Only when no more of it can come, for a file, where a wrong header then costs nothing. */
        CERTAIN
    }

    private static final int MOST_NAVIGATORS = 32;
    private static final int MOST_OPEN_IMAGES_A_SLICE = 256;

    private final Encoding encoding;
    private final boolean repeatsAreEchoes;
    private final Patience patience;
    private final BiConsumer<Counters, Lines> images;
    private final Map<Integer, Slice> slices = new LinkedHashMap<>();
    private final NoiseLines noise = new NoiseLines();
    private int serial = -1;
    private int linesOfAnImage;

    private static final class Slice {
        final SequencedMap<Counters, OpenImage> open = new LinkedHashMap<>();
        final Map<Integer, Counters> lastOfEcho = new HashMap<>();
        final ReferenceLines calibration = new ReferenceLines();
        Lines navigators = new Lines();
        boolean navigatorsUsed;
    }

    public Sorter(ScanHeader header, ScanOptions options, Patience patience, BiConsumer<Counters, Lines> images) {
        this.encoding = header.encodings().getFirst();
        this.repeatsAreEchoes = options.repeatsAreEchoes();
        this.patience = patience;
        this.images = images;
    }

    public void accept(Acquisition readout) {
        serial++;
        switch (readout.role()) {
            case NOISE -> noise.add(readout);
            case NAVIGATOR -> addNavigator(slice(readout), readout);
            case CALIBRATION -> addCalibration(slice(readout), readout);
            case CALIBRATION_AND_IMAGE -> {
                addCalibration(slice(readout), readout);
                addLine(slice(readout), readout);
            }
            case IMAGE -> addLine(slice(readout), readout);
            case OTHER -> {}
        }
    }

    /** Hands on every image that is still open, complete or not. */
    public void finish() {
        for (Slice slice : slices.values()) {
            List.copyOf(slice.open.keySet()).forEach(counters -> close(slice, counters));
        }
    }

    public Optional<Lines> calibration(int slice) {
        return Optional.ofNullable(slices.get(slice))
                .map(known -> known.calibration.lines())
                .filter(lines -> !lines.readouts().isEmpty());
    }

    /** The calibration lines of every slice that has some, by its counter. */
    List<Lines> calibrations() {
        return slices.keySet().stream()
                .sorted()
                .flatMap(slice -> calibration(slice).stream())
                .toList();
    }

    public NoiseLines noise() {
        return noise;
    }

    /** The size of the samples of open images and calibration lines. */
    public long heldBytes() {
        return slices.values().stream()
                .mapToLong(slice -> slice.calibration.lines().sampleBytes()
                        + slice.open.values().stream()
                                .mapToLong(image -> image.lines().sampleBytes())
                                .sum())
                .sum();
    }

    /** All the memory that the readouts in its care take, noise and navigators included. */
    public long footprint() {
        long bytes = noise.sampleBytes();
        for (Slice slice : slices.values()) {
            bytes += slice.calibration.lines().footprint() + slice.navigators.footprint();
            for (OpenImage image : slice.open.values()) {
                bytes += image.lines().footprint();
            }
        }
        return bytes;
    }

    public boolean hasOpenImages() {
        return slices.values().stream().anyMatch(slice -> !slice.open.isEmpty());
    }

    private Slice slice(Acquisition readout) {
        Slice slice = slices.computeIfAbsent(readout.counters().slice(), _ -> new Slice());
        Limits.SLICES.check(slices.size());
        return slice;
    }

    private void addNavigator(Slice slice, Acquisition navigator) {
        if (slice.navigatorsUsed || slice.navigators.readouts().size() == MOST_NAVIGATORS) {
            slice.navigators = new Lines();
            slice.navigatorsUsed = false;
        }
        slice.navigators.add(serial, navigator);
    }

    private void addCalibration(Slice slice, Acquisition line) {
        Refusals.requireTwoDimensions(line);
        if (!slice.calibration.add(serial, line) && !repeatsAreEchoes) {
            throw duplicate("calibration line " + line.line().number(), line.counters());
        }
        slice.navigatorsUsed = true;
        OpenImage image = slice.open.get(line.counters());
        if (line.role() == Role.CALIBRATION
                && image != null
                && image.isContinuedBy(serial, line, encoding.acceleration())) {
            image.add(serial, line, slice.navigators);
        }
    }

    private void addLine(Slice slice, Acquisition line) {
        Refusals.requireTwoDimensions(line);
        Counters counters = line.counters();
        while (isTaken(slice, counters, line)) {
            if (!repeatsAreEchoes) {
                throw duplicate("line " + line.line().number(), counters);
            }
            counters = new Counters(counters.slice(), counters.echo() + 1, counters.average(), counters.volume());
        }
        Limits.ECHOES.check(counters.echo() + 1);
        OpenImage image = slice.open.get(counters);
        if (image == null) {
            closeOutdated(slice, counters);
            image = new OpenImage();
            slice.open.put(counters, image);
        }
        image.add(serial, line, slice.navigators);
        slice.navigatorsUsed = true;
        if (patience == Patience.EAGER
                && (linesOfAnImage > 0 ? image.imageLines() == linesOfAnImage : image.looksComplete(encoding))) {
            close(slice, counters);
        }
    }

    private static boolean isTaken(Slice slice, Counters counters, Acquisition line) {
        OpenImage image = slice.open.get(counters);
        return image == null ? counters.equals(slice.lastOfEcho.get(counters.echo())) : image.has(line);
    }

    /** Averages and sets may be interleaved shot by shot, but repetitions never are. */
    private void closeOutdated(Slice slice, Counters next) {
        for (Counters counters : List.copyOf(slice.open.keySet())) {
            if (counters.volume().repetition() != next.volume().repetition()
                    || slice.open.size() >= MOST_OPEN_IMAGES_A_SLICE) {
                close(slice, counters);
            }
        }
    }

    private void close(Slice slice, Counters counters) {
        OpenImage image = requireNonNull(slice.open.remove(counters));
        slice.lastOfEcho.put(counters.echo(), counters);
        linesOfAnImage = Math.max(linesOfAnImage, image.imageLines());
        images.accept(counters, image.lines());
    }

    static InvalidScanException duplicate(String what, Counters counters) {
        return new InvalidScanException(what + " of slice " + counters.slice() + ", repetition "
                + counters.volume().repetition() + " is acquired twice; give --repeats-are-echoes if the sequence"
                + " leaves its echo counter at 0 (multiband reference lines, the other cause, are not supported)");
    }
}
