package org.unghost.pipeline.sort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.unghost.InvalidScanException;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Counters;
import org.unghost.io.raw.RawScan;
import org.unghost.pipeline.ScanOptions;

/**
 * An index of a file's images from one pass over its headers, at four bytes a readout. It finds what is wrong before
 * any image is computed, and lets the slices be read in any order.
 */
final class FileIndex {
    private record FrameKey(Counters.Volume volume, int average) {}

    private record Track(int slice, int echo) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and a list would take five times the memory.
    private record Image(int average, int lines, int shots, boolean cutShort, int[] serials) {}

    private final Assembler assembler;
    private final ScanOptions options;
    private final Sorter sorter;
    private final Map<FrameKey, Map<Track, List<Image>>> framesByKey = new LinkedHashMap<>();
    private final Map<Integer, Acquisition> firstOfSlice = new TreeMap<>();
    private final SortedSet<Integer> echoCounters = new TreeSet<>();
    private final List<Map<Track, List<Image>>> frames;
    private final List<Acquisition> slices;
    private final List<Integer> echoes;
    private @Nullable Lines fullest;

    FileIndex(RawScan scan, ScanOptions options) {
        this.options = options;
        assembler = new Assembler(scan.header(), options);
        sorter = new Sorter(scan.header(), options, Sorter.Patience.CERTAIN, this::add);
        for (int index = 0; index < scan.count(); index++) {
            sorter.accept(scan.acquisition(index));
        }
        sorter.finish();
        frames = List.copyOf(framesByKey.values());
        slices = SliceStack.inSpatialOrder(List.copyOf(firstOfSlice.values()));
        echoes = List.copyOf(echoCounters);
    }

    private void add(Counters counters, Lines lines) {
        FrameKey frame = new FrameKey(counters.volume(), options.keepAverages() ? counters.average() : 0);
        List<Image> averages = framesByKey
                .computeIfAbsent(frame, _ -> new HashMap<>())
                .computeIfAbsent(new Track(counters.slice(), counters.echo()), _ -> new ArrayList<>(1));
        if (averages.stream().anyMatch(image -> image.average() == counters.average())) {
            throw Sorter.duplicate("the image", counters);
        }
        int[] shots = lines.shots();
        averages.add(new Image(
                counters.average(),
                lines.imageLines(),
                shots[shots.length - 1] + 1,
                assembler.isCutShort(lines),
                lines.serials()));
        firstOfSlice.putIfAbsent(counters.slice(), lines.first());
        echoCounters.add(counters.echo());
        if (fullest == null || lines.imageLines() > fullest.imageLines()) {
            fullest = lines;
        }
        Assembler.requireAlike(List.of(fullest.first(), lines.first()));
        Assembler.requireAlike(lines.encoded());
    }

    /** The first of the images with the most lines, which stands for all. */
    Lines typical() {
        if (fullest == null) {
            throw new InvalidScanException("the file holds no image lines; a scan of noise alone is given with"
                    + " --noise, and another measurement of a Siemens file is chosen with --measurement");
        }
        return fullest;
    }

    /** The first line of each slice, in spatial order. */
    List<Acquisition> slices() {
        return slices;
    }

    int frames() {
        return frames.size();
    }

    long repetitions() {
        return framesByKey.keySet().stream()
                .map(key -> key.volume().repetition())
                .distinct()
                .count();
    }

    List<Integer> echoCounters() {
        return echoes;
    }

    int averages(int frame) {
        return frames.get(frame).values().stream()
                .map(List::size)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    int[] serials(int slice, int frame, int echo, int average) {
        return images(slice, frame, echo).get(average).serials();
    }

    private List<Image> images(int slice, int frame, int echo) {
        Track track = new Track(slices.get(slice).counters().slice(), echoes.get(echo));
        return frames.get(frame).getOrDefault(track, List.of());
    }

    /** What a frame lacks, if anything. */
    Optional<String> defect(int frame) {
        int lines = typical().imageLines();
        int shots = Arrays.stream(typical().shots()).max().orElseThrow() + 1;
        int averages = averages(frame);
        // A pattern that moves from frame to frame may lose a line at the edge.
        int spare = assembler.encoding(typical()).acceleration() > 1 && frame < frames() - 1 ? 1 : 0;
        for (int slice = 0; slice < slices.size(); slice++) {
            for (int echo = 0; echo < echoes.size(); echo++) {
                List<Image> images = images(slice, frame, echo);
                if (images.size() < averages) {
                    return Optional.of("frame " + frame + " lacks images of slice " + slice);
                }
                for (Image image : images) {
                    if (image.cutShort() || image.lines() < lines - spare || image.shots() != shots) {
                        return Optional.of("slice %d of frame %d is incomplete, with %d lines"
                                .formatted(slice, frame, image.lines()));
                    }
                }
            }
        }
        return Optional.empty();
    }

    Sorter sorter() {
        return sorter;
    }
}
