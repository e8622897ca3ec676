package org.unghost.scan.file;

import java.lang.foreign.Arena;
import java.lang.foreign.SegmentAllocator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.unghost.CalibrationScan;
import org.unghost.Corrector;
import org.unghost.EpiSlice;
import org.unghost.InvalidScanException;
import org.unghost.KSpace;
import org.unghost.Noise;
import org.unghost.Sampling;
import org.unghost.io.ScanFile;
import org.unghost.io.array.ArrayFile;
import org.unghost.io.detect.FormatDetection;
import org.unghost.io.image.Geometry;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.image.ImageShape;
import org.unghost.io.options.Option;
import org.unghost.io.options.Options;
import org.unghost.io.options.ScanOptions;
import org.unghost.io.pulseq.Sequence;
import org.unghost.io.raw.RawScan;
import org.unghost.scan.array.ArrayCalibrations;
import org.unghost.scan.array.ArrayMaps;
import org.unghost.scan.array.ArrayNoise;
import org.unghost.scan.array.ArraySource;
import org.unghost.scan.bands.Bands;
import org.unghost.scan.bands.ReferenceSource;
import org.unghost.scan.diffusion.Diffusion;
import org.unghost.scan.sort.NoiseLines;
import org.unghost.scan.sort.NotEpi;
import org.unghost.scan.sort.RawBands;
import org.unghost.scan.sort.RawCalibrations;
import org.unghost.scan.sort.RawSource;
import org.unghost.scan.sort.SeparateReference;
import org.unghost.scan.sort.SortedImage;
import org.unghost.scan.source.BandLayout;
import org.unghost.scan.source.BandScans;
import org.unghost.scan.source.Calibrations;
import org.unghost.scan.source.Examination;
import org.unghost.scan.source.RowCrop;
import org.unghost.scan.source.ScanNotes;
import org.unghost.scan.source.SliceSource;
import org.unghost.scan.source.Timing;
import org.unghost.scan.source.UnusedOptions;
import org.unghost.scan.source.Volumes;
import org.unghost.scan.trace.SequenceFacts;
import org.unghost.scan.trace.TracedScan;
import org.unghost.scan.volume.VolumeSource;
import org.unghost.solver.runtime.SharedCorrector;

/**
 * A scan on disk with its calibration and noise scans, whatever their formats: checked, and ready to be read slice by
 * slice from any thread. Slices are numbered in spatial order, and frames in the order of time.
 */
public final class Scan implements AutoCloseable {

    private final List<ScanFile> files;
    private final SliceSource source;
    private final Bands bands;
    private final ScanNotes notes;
    private final Set<Option<?>> remedies;
    private final Diffusion diffusion;

    private Scan(List<ScanFile> files, ScanOptions options, ScanNotes notes) {
        this.files = files;
        this.notes = notes;
        notes.note("format", files.getFirst().format());
        if (files.getFirst() instanceof Sequence sequence) {
            SequenceFacts.note(sequence, options, notes);
            throw new InvalidScanException(
                    "this is a Pulseq sequence, which holds no samples; name the scan that was made with it");
        }
        if (files.getFirst() instanceof RawScan raw) {
            files.set(0, TracedScan.of(raw, options, notes));
        }
        ScanFile scan = files.getFirst();
        Optional<ScanFile> companion = options.get(Options.ACS).map(path -> openCalibration(path, scan, options));
        List<SortedImage> reference =
                companion.map(file -> referenceIn(file, scan, options)).orElse(List.of());
        SliceSource read = scan instanceof RawScan raw
                ? RawSource.of(raw, reference, options, notes)
                : new ArraySource((ArrayFile) scan, options, notes);
        source = VolumeSource.of(read, notes);
        Optional<Calibrations> calibrations = companion
                .filter(_ -> reference.isEmpty())
                .map(file -> calibrations(file, read, options))
                .or(() -> options.get(Options.MAPS).map(path -> openMaps(path, options)))
                .or(source::calibrations)
                .map(found -> source instanceof VolumeSource slabs ? slabs.bySlice(found) : found);
        notes.note("calibration", calibrations.map(this::check).orElse("none"));
        boolean whiten = !options.has(Options.NO_WHITEN) && !options.has(Options.MAPS);
        Optional<Noise> noise = whiten
                ? options.get(Options.NOISE)
                        .map(path -> readNoise(path, options))
                        .or(source::noise)
                : Optional.empty();
        remedies = UnusedOptions.remedies(files, read instanceof RawSource sorted && sorted.assumesPolarities());
        UnusedOptions.find(options, files, remedies, read.bands().layout().bands())
                .forEach(notes::warn);
        notes.note("noise scan", noise.isPresent() ? "used for whitening" : whiten ? "none" : "not used");
        boolean given = (options.has(Options.ACS) && reference.isEmpty()) || options.has(Options.MAPS);
        bands = new Bands(source.bands(), sampling(), new Bands.Companions(calibrations, given, noise), notes);
        diffusion = Diffusion.of(source, options, notes);
    }

    /** One that is made of another's lines. */
    private Scan(SliceSource source, Bands bands) {
        files = List.of();
        remedies = Set.of();
        notes = new ScanNotes();
        diffusion = Diffusion.NONE;
        this.source = source;
        this.bands = bands;
    }

    /** Opens a scan; throws {@link InvalidScanException} with the cause and the remedy if it cannot be corrected. */
    public static Scan open(Path path, ScanOptions options) {
        return open(FormatDetection.open(path, options.get(Options.MEASUREMENT)), options, new ScanNotes());
    }

    /** The same for a file that is open, which it then owns. The notes keep what was found before a refusal. */
    public static Scan open(ScanFile file, ScanOptions options, ScanNotes notes) {
        List<ScanFile> files = new ArrayList<>(List.of(file));
        try {
            return new Scan(files, options, notes);
        } catch (RuntimeException e) {
            files.forEach(ScanFile::close);
            throw e;
        }
    }

    private ScanFile openCalibration(Path path, ScanFile scan, ScanOptions options) {
        if (options.has(Options.MAPS)) {
            throw new InvalidScanException("sensitivity maps replace the calibration scan; give " + Options.ACS + " or "
                    + Options.MAPS + ", not both");
        }
        files.add(FormatDetection.open(path));
        if (files.getLast() instanceof RawScan raw) {
            files.set(files.size() - 1, ofCalibration(() -> TracedScan.ofCalibration(raw, scan, options, notes)));
        }
        return files.getLast();
    }

    /** The single-band reference that a calibration scan's file holds for a multiband scan, if any. */
    private static List<SortedImage> referenceIn(ScanFile companion, ScanFile scan, ScanOptions options) {
        if (!(companion instanceof RawScan single && scan instanceof RawScan raw)
                || RawBands.count(raw.header(), options) == 1) {
            return List.of();
        }
        List<SortedImage> reference = SeparateReference.of(single, options);
        if (!reference.isEmpty()) {
            SeparateReference.requireSameView(single.header(), raw.header());
        }
        return reference;
    }

    private Calibrations calibrations(ScanFile file, SliceSource image, ScanOptions options) {
        return switch (file) {
            case RawScan raw -> ofCalibration(() -> RawCalibrations.ofFile(raw, options, image, notes));
            case ArrayFile array -> new ArrayCalibrations(array, options);
            default ->
                throw new InvalidScanException(
                        "a Pulseq sequence holds no calibration lines; give it with " + Options.SEQ);
        };
    }

    /** That a calibration scan is not EPI must not pass for a verdict on the scan. */
    private static <T> T ofCalibration(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (InvalidScanException refusal) {
            throw NotEpi.verdictOf(refusal)
                    .map(verdict -> new InvalidScanException("the calibration scan is not Cartesian, since " + verdict
                            + "; give another with " + Options.ACS))
                    .orElse(refusal);
        }
    }

    private Calibrations openMaps(Path path, ScanOptions options) {
        files.add(FormatDetection.open(path));
        if (files.getLast() instanceof ArrayFile array) {
            return new ArrayMaps(array, options);
        }
        throw new InvalidScanException(path + " holds raw data, not sensitivity maps; give it with " + Options.ACS);
    }

    /** Checks that a calibration scan can belong to this scan, and describes it. */
    private String check(Calibrations found) {
        try (Arena arena = Arena.ofConfined()) {
            int[] present =
                    IntStream.range(0, found.slices()).filter(found::has).toArray();
            CalibrationScan middle = found.read(present[present.length / 2], arena);
            KSpace kSpace = Calibrations.kSpace(middle);
            boolean isMaps = middle instanceof CalibrationScan.Maps;
            if (found.slices() != layout().uncropped().slices() || kSpace.coils() != coils()) {
                throw new InvalidScanException("the %s has %s and %s, but the scan has %d and %d; %s"
                        .formatted(
                                isMaps ? "file of maps" : "calibration scan",
                                ScanNotes.count(kSpace.coils(), "coil"),
                                ScanNotes.count(found.slices(), "slice"),
                                coils(),
                                layout().uncropped().slices(),
                                "give the one that belongs to it with " + (isMaps ? Options.MAPS : Options.ACS)
                                        + bandsHint(found.slices(), kSpace.coils())));
            }
            return Calibrations.kind(middle) + ", on a grid of "
                    + kSpace.readout().columns() + " x " + kSpace.lines()
                    + (files.size() > 1 ? ", from a separate file" : ", in the scan");
        }
    }

    /** An array does not say that it is multiband, but then has fewer slices than its calibration. */
    private String bandsHint(int slices, int coils) {
        int bands = slices / layout().groups();
        boolean fits =
                source instanceof ArraySource && coils == coils() && bands > 1 && slices % layout().groups() == 0;
        return fits ? ", or " + Options.MULTIBAND.as(bands) + " if the scan's slices were excited together" : "";
    }

    private Noise readNoise(Path path, ScanOptions options) {
        try (ScanFile file = FormatDetection.open(path)) {
            Optional<Noise> measured = file instanceof RawScan raw
                    ? NoiseLines.of(raw).measure(source.receivers())
                    : file instanceof ArrayFile array
                            ? Optional.of(ArrayNoise.measure(array, options))
                            : Optional.empty();
            return measured.filter(found -> found.coils() == coils())
                    .orElseThrow(() -> new InvalidScanException(path + " holds no noise scan of " + coils()
                            + " coils like the scan's, free of signal; give the one that belongs to it, or leave out "
                            + Options.NOISE));
        }
    }

    /** The sizes of its combined images. */
    public ImageShape shape() {
        return source.shape();
    }

    /** Which of its slices are excited together. */
    public BandLayout layout() {
        return source.bands().layout();
    }

    /** The slabs that its slices are made from, if it is a 3D scan. */
    public Optional<Volumes> volumes() {
        return source.volumes();
    }

    /** The same number for all slices that are excited together: those of a group, or of a slab. */
    public int excitation(int slice) {
        return volumes().isPresent() ? layout().slabs().slab(slice) : layout().group(slice);
    }

    /** The view of a corrector that suits its groups. */
    public SharedCorrector suit(Corrector corrector) {
        SharedCorrector shared = SharedCorrector.of(corrector);
        return volumes().isPresent() ? shared.withShotsInStep() : shared;
    }

    /** What was found of a multiband scan's blips, in words. */
    public Optional<String> blips() {
        return Optional.ofNullable(notes.facts().get(Bands.BLIPS));
    }

    /** A multiband scan's single-band reference as a scan of one frame, which can be read while this one is open. */
    public Optional<Scan> singleBandReference() {
        if (source.bands().referenceEchoes() == 0) {
            return Optional.empty();
        }
        ReferenceSource reference = new ReferenceSource(source, bands);
        return Optional.of(
                new Scan(reference, new Bands(reference, reference.sampling(), bands.companions(), new ScanNotes())));
    }

    /** Other frames with the same coils and blips, which can be read while this one is open. */
    public Scan withFrames(UnaryOperator<SliceSource> frames) {
        return new Scan(frames.apply(source), bands);
    }

    /** Its b-values and directions. */
    public Diffusion diffusion() {
        return diffusion;
    }

    /** What DICOM tells of it, the patient included. */
    public Examination examination() {
        return source.examination();
    }

    /** The number of receive channels. */
    public int coils() {
        return source.receivers().count();
    }

    /** How its first image was acquired. */
    public Sampling sampling() {
        return source.sampling();
    }

    /** Where some of its slices lie; throws {@link InvalidScanException} if they form no even stack. */
    public Geometry geometry(List<Integer> slices) {
        return source.geometry(slices);
    }

    /** When the samples of some of its frames were taken; their numbers rise. */
    public Timing timing(List<Integer> frames) {
        return source.timing(frames);
    }

    /** The rows of its images that are left without phase oversampling. */
    public RowCrop phaseCrop() {
        return source.phaseCrop();
    }

    /** What a user should know although the scan can be corrected. */
    public List<String> warnings() {
        return notes.warnings();
    }

    /** The options by which it could have been described otherwise. */
    public Set<Option<?>> remedies() {
        return remedies;
    }

    /** Whether it comes with a calibration scan. */
    public boolean isCalibrated() {
        return bands.isCalibrated();
    }

    /** How often an image was acquired. */
    public int averages(ImageIndex index) {
        return source.averages(index);
    }

    /** Its noise and its blips. */
    public Bands bands() {
        return bands;
    }

    /** Reads one acquisition of an image into some memory, summed with the other bands of its group. */
    public EpiSlice received(ImageIndex index, int average, SegmentAllocator memory) {
        return source.read(index, average, memory);
    }

    /** The same as the corrector takes it. */
    public EpiSlice read(ImageIndex index, int average, Arena memory) {
        return bands.frame(received(index, average, memory), layout().group(index.slice()));
    }

    /** Reads what the bands of a group are calibrated from into an arena. */
    public List<BandScans> bandScans(int group, Arena memory) {
        return bands.scans(group, memory);
    }

    @Override
    public void close() {
        files.forEach(ScanFile::close);
    }
}
