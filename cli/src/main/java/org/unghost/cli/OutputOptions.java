package org.unghost.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.unghost.Combination;
import org.unghost.io.image.Geometry;
import org.unghost.io.image.ImageFormat;
import org.unghost.io.image.Part;
import org.unghost.pipeline.FrameTimes;
import org.unghost.pipeline.RowCrop;
import org.unghost.pipeline.Scan;
import org.unghost.pipeline.Selection;
import org.unghost.pipeline.Timing;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** Which images are written, and how. */
final class OutputOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUTPUT",
            required = true,
            converter = ImagePath.class,
            description = "A .nii.gz, .nii, .cfl, .npy or .png file. May be repeated.")
    private List<Path> images;

    @Option(
            names = "--part",
            paramLabel = "PART",
            converter = Parts.class,
            description = "magnitude, phase or complex. Default: magnitude, but .cfl and .npy keep complex images.")
    private Optional<Part> part = Optional.empty();

    @Option(
            names = "--kspace",
            paramLabel = "FILE",
            converter = ImagePath.class,
            description = "Also write the completed k-space of every coil, polarity and shot, as .cfl or .npy.")
    private Optional<Path> kSpace = Optional.empty();

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page with the images before and after, the ranks, and the ghost levels.")
    private Optional<Path> report = Optional.empty();

    @Option(
            names = "--slices",
            paramLabel = "RANGES",
            converter = IndexRanges.Parser.class,
            description = "Only these slices, from 0 in spatial order, such as 0-9,12,20-.")
    private IndexRanges slices = IndexRanges.ALL;

    @Option(
            names = "--frames",
            paramLabel = "RANGES",
            converter = IndexRanges.Parser.class,
            description = "Only these frames, from 0.")
    private IndexRanges frames = IndexRanges.ALL;

    @Option(
            names = "--voxel-size",
            paramLabel = "X,Y,Z",
            converter = VoxelSize.class,
            description = "In millimetres. It replaces the file's geometry, orientation included.")
    private Optional<Geometry> voxel = Optional.empty();

    @Option(
            names = "--tr",
            paramLabel = "SECONDS",
            converter = Numbers.Positive.class,
            description = "The time between the scan's frames, before any are left out. Default: the header's.")
    private Optional<Double> frameSeconds = Optional.empty();

    @Option(names = "--crop-phase", description = "Cut the phase oversampling off the images, as the scanner does.")
    private boolean cropPhase;

    /** Refuses what cannot work before any file is read. */
    void check(Combination combination) {
        if (part.equals(Optional.of(Part.PHASE)) && combination == Combination.RSS) {
            throw new ParameterException(command.commandLine(), "--combine rss keeps no phase; add --combine adaptive");
        }
        if (!kSpace.map(OutputOptions::isArray).orElse(true)) {
            throw new ParameterException(command.commandLine(), "--kspace writes .cfl or .npy");
        }
        if (report.isPresent() && !report.get().toString().matches("(?is).*\\.html?")) {
            throw new ParameterException(command.commandLine(), "--report writes a web page; end its name in .html");
        }
    }

    List<Path> images() {
        return images;
    }

    Optional<Path> kSpace() {
        return kSpace;
    }

    Optional<Path> report() {
        return report;
    }

    Part part(Path image, Combination combination) {
        return part.orElse(isArray(image) && combination != Combination.RSS ? Part.COMPLEX : Part.MAGNITUDE);
    }

    Selection selection(Scan scan) {
        return new Selection(
                slices.within(scan.shape().slices(), "slice"),
                frames.within(scan.shape().frames(), "frame"));
    }

    RowCrop crop(Scan scan) {
        return cropPhase ? scan.phaseCrop() : RowCrop.none(scan.shape().rows());
    }

    FrameTimes frameTimes(Scan scan, Selection selection) {
        return frameSeconds
                .map(seconds -> FrameTimes.of(selection.frames(), seconds))
                .orElseGet(() -> scan.timing(selection.frames()).frames());
    }

    Geometry geometry(Scan scan, Selection selection) {
        return voxel.orElseGet(() -> crop(scan).apply(scan.geometry(selection.slices())))
                .withFrameSeconds(frameTimes(scan, selection).interval());
    }

    /** What a user should know about the outputs' headers. Only NIfTI keeps times. */
    List<String> warnings(Scan scan, Selection selection) {
        List<String> warnings = new ArrayList<>();
        if (cropPhase && crop(scan).kept() == scan.shape().rows()) {
            warnings.add("--crop-phase has no effect on this input");
        }
        if (images.stream().anyMatch(image -> ImageFormat.of(image).isNifti())) {
            frameTimes(scan, selection).warning().ifPresent(warnings::add);
            if (scan.timing(selection.frames()).phaseDirection() == Timing.PhaseDirection.MIXED) {
                warnings.add(
                        "the phase is encoded in both directions, so the sidecar has no PhaseEncodingDirection; if they differ by frame, part them with --frames");
            }
        }
        return warnings;
    }

    private static boolean isArray(Path path) {
        return ImageFormat.of(path) == ImageFormat.CFL || ImageFormat.of(path) == ImageFormat.NPY;
    }

    static final class Parts extends Spelling<Part> {
        Parts() {
            super(Part.class);
        }
    }

    static final class ImagePath implements ITypeConverter<Path> {
        @Override
        public Path convert(String text) {
            try {
                Path path = Path.of(text);
                ImageFormat.of(path);
                return path;
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }

    static final class VoxelSize implements ITypeConverter<Geometry> {
        @Override
        public Geometry convert(String text) {
            double[] sizes = Numbers.list(text, 3, "three sizes such as 2,2,3.5");
            if (Arrays.stream(sizes).anyMatch(size -> size <= 0)) {
                throw new TypeConversionException("'" + text + "' holds a size that is not above 0");
            }
            return Geometry.ofVoxel(sizes[0], sizes[1], sizes[2]);
        }
    }
}
