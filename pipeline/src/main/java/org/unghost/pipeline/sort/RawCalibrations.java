package org.unghost.pipeline.sort;

import static org.unghost.pipeline.source.ScanNotes.number;

import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.unghost.CalibrationScan;
import org.unghost.InvalidScanException;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Encoding;
import org.unghost.io.raw.Placement;
import org.unghost.io.raw.RawScan;
import org.unghost.pipeline.ScanOptions;
import org.unghost.pipeline.source.Calibrations;
import org.unghost.pipeline.source.SliceSource;

/** The calibration lines of a scanner's file, slice by slice in spatial order. */
public final class RawCalibrations implements Calibrations {
    /** In millimetres. */
    private static final double FARTHEST_APART = 1;

    /** A field of view is a whole number of lines, which moves it by up to this share. */
    private static final double ROUNDING_OF_LINES = 0.02;

    private final Assembler assembler;
    private final List<Lines> slices;

    private RawCalibrations(Assembler assembler, List<Lines> slices) {
        this.assembler = assembler;
        this.slices = slices;
    }

    /** The lines that are flagged for calibration, if there are any. */
    static Optional<Calibrations> flagged(FileIndex survey, Assembler assembler) {
        List<Lines> slices = new ArrayList<>();
        for (Acquisition slice : survey.slices()) {
            survey.sorter().calibration(slice.counters().slice()).ifPresent(slices::add);
        }
        return slices.isEmpty() ? Optional.empty() : Optional.of(new RawCalibrations(assembler, slices));
    }

    /** A separate file's calibration lines or, where it has none, its first images. */
    public static Calibrations ofFile(RawScan file, ScanOptions options, SliceSource image) {
        file.truncation().ifPresent(cause -> {
            throw new InvalidScanException(cause + "; copy the calibration scan again");
        });
        Refusals.requireSupported(file.header());
        RawScan scan = UnlabelledScan.labelled(file, options);
        FileIndex survey = new FileIndex(scan, options);
        Assembler assembler = new Assembler(scan.header(), options);
        List<Lines> slices = survey.sorter().calibrations();
        if (slices.isEmpty()) {
            Optional<String> defect = survey.frames() == 0 ? Optional.of("it has no lines") : survey.defect(0);
            if (defect.isPresent()) {
                throw new InvalidScanException("the calibration scan is unusable: " + defect.get());
            }
            slices = IntStream.range(0, survey.slices().size())
                    .mapToObj(slice -> Lines.recall(scan, survey.serials(slice, 0, 0, 0)))
                    .toList();
        }
        if (image instanceof RawSource raw) {
            requireSameFieldOfView(assembler.encoding(slices.getFirst()).extent(), raw.extent());
        }
        return new RawCalibrations(
                assembler, matched(slices, image instanceof RawSource raw ? raw.placements() : List.of()));
    }

    private static void requireSameFieldOfView(Encoding.Extent own, Encoding.Extent image) {
        double misfit =
                Math.max(Math.abs(own.width() / image.width() - 1), Math.abs(own.height() / image.height() - 1));
        if (own.isKnown() && image.isKnown() && misfit > ROUNDING_OF_LINES) {
            throw new InvalidScanException("the calibration scan covers %s x %s mm, but the scan %s x %s;"
                            .formatted(
                                    number(own.width()),
                                    number(own.height()),
                                    number(image.width()),
                                    number(image.height()))
                    + " give one with the same field of view");
        }
    }

    /** Where both scans have a geometry, each image slice takes the calibration slice at its place. */
    private static List<Lines> matched(List<Lines> slices, List<Placement> imageSlices) {
        boolean comparable = !imageSlices.isEmpty()
                && imageSlices.stream().allMatch(Placement::isKnown)
                && slices.stream().allMatch(slice -> slice.first().placement().isKnown());
        if (!comparable) {
            List<Acquisition> order =
                    SliceStack.inSpatialOrder(slices.stream().map(Lines::first).toList());
            return slices.stream()
                    .sorted(Comparator.comparingInt(slice -> order.indexOf(slice.first())))
                    .toList();
        }
        List<Lines> left = new ArrayList<>(slices);
        List<Lines> matched = new ArrayList<>();
        for (Placement place : imageSlices) {
            Lines match = left.stream()
                    .filter(slice ->
                            slice.first().placement().isParallelTo(place) && distance(slice, place) < FARTHEST_APART)
                    .min(Comparator.comparingDouble(slice -> distance(slice, place)))
                    .orElseThrow(() -> new InvalidScanException(
                            "the calibration scan has no slice with the position" + " and orientation of slice "
                                    + matched.size() + "; give the one that belongs to this scan"));
            left.remove(match);
            matched.add(match);
        }
        return matched;
    }

    private static double distance(Lines slice, Placement place) {
        return slice.first().placement().centre().minus(place.centre()).length();
    }

    @Override
    public int slices() {
        return slices.size();
    }

    @Override
    public CalibrationScan read(int slice, SegmentAllocator memory) {
        return assembler.calibration(slices.get(slice), memory);
    }
}
