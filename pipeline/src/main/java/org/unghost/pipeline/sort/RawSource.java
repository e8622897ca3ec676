package org.unghost.pipeline.sort;

import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.unghost.EpiSlice;
import org.unghost.InvalidScanException;
import org.unghost.Noise;
import org.unghost.Readout;
import org.unghost.Sampling;
import org.unghost.io.Limits;
import org.unghost.io.image.Geometry;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.image.ImageShape;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Encoding;
import org.unghost.io.raw.Placement;
import org.unghost.io.raw.RawScan;
import org.unghost.io.raw.ScanHeader;
import org.unghost.io.raw.ScanHeader.Quantity;
import org.unghost.io.raw.ScanHeader.Trait;
import org.unghost.pipeline.ScanOptions;
import org.unghost.pipeline.Timing;
import org.unghost.pipeline.source.Calibrations;
import org.unghost.pipeline.source.ScanNotes;
import org.unghost.pipeline.source.SliceSource;

/** The slices of a scanner's file. */
public final class RawSource implements SliceSource {
    private final RawScan scan;
    private final ScanHeader header;
    private final FileIndex survey;
    private final Assembler assembler;
    private final ScanNotes notes;
    private final ImageShape shape;
    private final Sampling sampling;

    public RawSource(RawScan file, ScanOptions options, ScanNotes notes) {
        this.notes = notes;
        header = file.header();
        notes.note("readouts", file.count() + (header.is(Trait.PULSEQ) ? ", from a Pulseq sequence" : ""));
        Refusals.requireSupported(header);
        if (file.count() == 0 && file.truncation().isPresent()) {
            throw new InvalidScanException(file.truncation().get() + "; copy it again");
        }
        scan = UnlabelledScan.labelled(file, options);
        assembler = new Assembler(header, options);
        survey = new FileIndex(scan, options);
        int frames = usableFrames(options.recover());

        Lines typical = survey.typical();
        requireAllSlices(options.recover());
        Readout readout = assembler.readout(typical);
        Assembler.Rows rows = assembler.rows(typical);
        shape = ImageShape.of(readout.columns(), rows.count())
                .withSlices(survey.slices().size())
                .withFrames(frames)
                .withEchoes(survey.echoCounters().size());
        notes.noteSize(shape, survey.averages(0));
        notes.note("coils", Limits.COILS.check(coils()));
        notes.note("readout", readout);
        notes.noteRamps(assembler.ramps(typical));
        notes.noteLines(
                Arrays.stream(typical.numbers())
                        .map(line -> line + rows.shift())
                        .toArray(),
                rows.count());
        notes.note("polarity", "the same on all lines");
        notes.note(
                "navigators",
                typical.navigators().isEmpty() ? "none" : typical.navigators().size());
        notes.note("calibration", survey.sorter().calibrations().isEmpty() ? "none" : "in the scan");
        sampling = assembler.sampling(typical, rows);
        notes.notePolarity(sampling);

        if (options.shots().orElse(sampling.shots()) != sampling.shots()) {
            throw new InvalidScanException("the order of the lines shows " + ScanNotes.count(sampling.shots(), "shot")
                    + "; leave out --shots");
        }
        if (header.is(Trait.RAMPS_UNSTATED) && assembler.ramps(typical).isEmpty()) {
            notes.warn("the header gives no ramp timing; if samples were taken on the ramps, give --ramps");
        }
    }

    /** Only the frames before the first defect count, since a hole would shift all later ones in time. */
    private int usableFrames(boolean recover) {
        int complete = IntStream.range(0, survey.frames())
                .filter(frame -> survey.defect(frame).isPresent())
                .findFirst()
                .orElse(survey.frames());
        Optional<String> defect =
                scan.truncation().or(() -> complete < survey.frames() ? survey.defect(complete) : Optional.empty());
        if (defect.isEmpty()) {
            if (survey.repetitions() < header.repetitions()) {
                notes.warn("the run ends after %d of its %d repetitions"
                        .formatted(survey.repetitions(), header.repetitions()));
            }
            return complete;
        }
        if (complete == 0) {
            throw new InvalidScanException(defect.get() + ", and no frame is complete; copy or export it again");
        }
        String kept = ScanNotes.count(complete, "complete frame");
        if (!recover) {
            throw new InvalidScanException(defect.get() + "; copy it again, or give --recover for its " + kept);
        }
        notes.warn(defect.get() + "; going on with its " + kept);
        return complete;
    }

    /** Not every multiband sequence says so in its header, but all leave slices out of the image lines. */
    private void requireAllSlices(boolean recover) {
        if (survey.slices().size() < header.slices()) {
            String lack =
                    "the file holds " + survey.slices().size() + " of the protocol's " + header.slices() + " slices";
            if (!recover) {
                throw new InvalidScanException(lack + ", as a multiband scan does, which is not supported; if slices"
                        + " were only cut off or left out, give --recover");
            }
            notes.warn(lack);
        }
    }

    /** Where each slice lies. A Pulseq sequence chooses its own axes and offsets, so its header's do not count. */
    List<Placement> placements() {
        return survey.slices().stream()
                .map(slice -> header.is(Trait.PULSEQ) ? Placement.UNKNOWN : slice.placement())
                .toList();
    }

    Encoding.Extent extent() {
        return assembler.encoding(survey.typical()).extent();
    }

    @Override
    public EpiSlice read(ImageIndex index, int average, SegmentAllocator memory) {
        return assembler.image(
                Lines.recall(scan, survey.serials(index.slice(), index.frame(), index.echo(), average)), memory);
    }

    @Override
    public Optional<Calibrations> calibrations() {
        return RawCalibrations.flagged(survey, assembler);
    }

    @Override
    public Optional<Noise> noise() {
        NoiseLines lines = survey.sorter().noise();
        Optional<Noise> noise = lines.measure(coils());
        if (noise.isEmpty() && !lines.isEmpty()) {
            notes.warn("the noise scan has other coils than the image, or too few samples; nothing is whitened");
        }
        return noise;
    }

    @Override
    public Geometry geometry(List<Integer> slices) {
        double seconds = header.quantities().getOrDefault(Quantity.REPETITION_TIME, 0.0);
        return new SliceStack(placements(), extent(), shape)
                .geometry(slices)
                .withFrameSeconds(seconds * sampling.shots() * survey.averages(0));
    }

    @Override
    public Timing timing() {
        List<Double> echoTimes = survey.echoCounters().getLast()
                        < header.echoTimes().size()
                ? survey.echoCounters().stream().map(header.echoTimes()::get).toList()
                : List.of();
        double start =
                survey.slices().stream().mapToDouble(Acquisition::seconds).min().orElseThrow();
        boolean oneExcitationEach = sampling.shots() == 1 && survey.averages(0) == 1 && Double.isFinite(start);
        Double spacing = header.quantities().get(Quantity.ECHO_SPACING);
        return new Timing(
                echoTimes,
                oneExcitationEach
                        ? survey.slices().stream()
                                .map(slice -> slice.seconds() - start)
                                .toList()
                        : List.of(),
                spacing == null
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(spacing / sampling.acceleration() / sampling.shots()));
    }

    @Override
    public ImageShape shape() {
        return shape;
    }

    @Override
    public int coils() {
        return survey.typical().first().samples().coils();
    }

    @Override
    public Sampling sampling() {
        return sampling;
    }

    @Override
    public int averages(ImageIndex index) {
        return survey.averages(index.frame());
    }
}
