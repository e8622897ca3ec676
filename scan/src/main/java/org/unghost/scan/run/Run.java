package org.unghost.scan.run;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.unghost.Corrector;
import org.unghost.InvalidScanException;
import org.unghost.MissingDataException;
import org.unghost.Monitor;
import org.unghost.Settings;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.image.ImageShape;
import org.unghost.io.options.Options;
import org.unghost.scan.file.Scan;
import org.unghost.scan.source.Selection;
import org.unghost.scan.step.FrameStep;
import org.unghost.scan.step.ImageListener;
import org.unghost.scan.step.ImageUnderway;
import org.unghost.scan.step.PhaseSurvey;
import org.unghost.scan.step.ScanFrame;
import org.unghost.scan.step.ScanState;
import org.unghost.scan.step.SeriesState;
import org.unghost.solver.model.LineTerms;

/**
 * One pass over a scan on disk. Each of the corrector's scan workers takes a slice, or a group of bands, through all its
 * frames before it opens the next, so memory depends on the number of threads alone, and no image does.
 */
public final class Run {
    /** Reference and noise scans come first, if at all, so a slice that these frames do not show stays without a say. */
    private static final int MOST_FRAMES_HEARD = 3;

    /** Coils change slowly along a stack. */
    private static final int SLICES_SURVEYED = 7;
    /** Each witness costs one more correction, and a few say nearly all. */
    private static final int GROUPS_A_WITNESS = 16;

    private static final int MOST_WITNESSES = 4;

    private final Corrector corrector;
    private final Scan scan;
    private final Selection selection;
    private final List<ImageListener> listeners;
    private final GroupTasks tasks;
    private final ScanState state;

    private Run(GroupTasks tasks, Scan scan, Selection selection, List<ImageListener> listeners) {
        this.tasks = tasks;
        this.scan = scan;
        this.selection = selection;
        this.listeners = listeners;
        corrector = tasks.corrector();
        state = new ScanState(tasks.corrector(), scan.bands());
    }

    /** Corrects part of a scan. The first failure stops the other slices, and is thrown here. */
    public static void correct(Corrector corrector, Scan scan, Selection selection, List<ImageListener> listeners)
            throws IOException {
        correct(corrector, scan, selection, listeners, () -> false);
    }

    /** The same, ended with a {@link org.unghost.CancelledException} as soon as the caller says so. */
    public static void correct(
            Corrector corrector,
            Scan scan,
            Selection selection,
            List<ImageListener> listeners,
            BooleanSupplier cancelled)
            throws IOException {
        selection.requireWithin(scan.shape());
        try (GroupTasks tasks = new GroupTasks(corrector, cancelled)) {
            new Run(tasks, scan, selection, listeners).complete();
        } catch (MissingDataException e) {
            boolean needsCalibration = !scan.isCalibrated() && scan.sampling().acceleration() > 1;
            throw needsCalibration ? new MissingDataException(e.getMessage() + " (" + Options.ACS.as("FILE") + ")") : e;
        }
    }

    private void complete() throws IOException {
        if (state.lacksPhaseReference()) {
            surveyPhase();
        }
        if (scan.volumes().isPresent()) {
            new VolumeRun(tasks, scan, scan.volumes().get(), selection, listeners).complete(state);
            return;
        }
        // Every slice has its say, so that a part of the stack comes out as it does in the whole.
        if (slicesVote()) {
            tasks.forEach(IntStream.range(0, scan.shape().slices()), this::hear);
        }
        tasks.forEach(IntStream.range(0, witnesses().length), this::consult);
        tasks.forEach(selection.slices().stream().mapToInt(scan.layout()::group).distinct(), this::correctGroup);
    }

    /** The same slices and frames whatever is chosen, so that the parts of a scan fit together. */
    private void surveyPhase() throws IOException {
        int last = scan.shape().slices() - 1;
        List<Integer> slices = IntStream.range(0, SLICES_SURVEYED)
                .mapToObj(i -> Math.round((float) i * last / (SLICES_SURVEYED - 1)))
                .toList();
        PhaseSurvey survey = new PhaseSurvey();
        for (int frame = 0;
                frame < Math.min(MOST_FRAMES_HEARD, scan.shape().frames()) && !survey.hasSeenAnObject();
                frame++) {
            try {
                correct(
                        PhaseSurvey.corrector(corrector, scan.isCalibrated(), scan.sampling()),
                        scan,
                        new Selection(slices, List.of(frame)),
                        List.of(survey));
            } catch (InvalidScanException | MissingDataException _) {
                // Its own correction reports that, if it is wanted at all. What was seen of the frame depends on the
                // threads' pace.
                survey = new PhaseSurvey();
            }
        }
        survey.reference().ifPresent(state::measurePhaseAgainst);
    }

    /** The groups that are asked about the gradient. A lone one has nobody to tell. */
    static IntStream witnesses(int groups, Settings settings) {
        int count = groups > 1 && LineTerms.areFitted(settings)
                ? Math.min(MOST_WITNESSES, Math.ceilDiv(groups, GROUPS_A_WITNESS))
                : 0;
        return IntStream.range(0, count).map(witness -> (2 * witness + 1) * groups / (2 * count));
    }

    private int[] witnesses() {
        return witnesses(scan.layout().groups(), corrector.settings()).toArray();
    }

    /** Corrects the first frame of one of some evenly spread groups, for what it shows of the gradient. */
    private void consult(int witness) {
        int group = witnesses()[witness];
        try (FrameReader frames = new FrameReader(scan);
                SeriesState series = open(group, 0, frames);
                Arena arena = Arena.ofConfined()) {
            for (int echo = 0; echo < scan.shape().echoes(); echo++) {
                ImageIndex index = new ImageIndex(group, selection.frames().getFirst(), echo);
                FrameStep.Done done = FrameStep.correct(
                        state, series, frames.take(index, 0), images(index, List.of(), arena), new Monitor() {});
                state.learn(witness, echo, done.results().getFirst());
            }
        } catch (InvalidScanException _) {
            // Its own correction reports that, if it is wanted at all.
        }
    }

    private boolean slicesVote() {
        return scan.shape().slices() > 1
                && !scan.isCalibrated()
                && scan.sampling().acceleration() == 1;
    }

    /** Hears a slice's first frame that shows an object, in every echo. */
    private void hear(int slice) {
        List<Integer> heard =
                selection.frames().stream().limit(MOST_FRAMES_HEARD).toList();
        try (FrameReader frames = new FrameReader(scan)) {
            for (int echo = 0; echo < scan.shape().echoes(); echo++) {
                for (int frame : heard) {
                    try {
                        if (state.hear(slice, frames.take(new ImageIndex(slice, frame, echo), 0))) {
                            break;
                        }
                    } catch (InvalidScanException _) {
                        // Its own correction reports that, if it is wanted at all.
                    }
                }
            }
        }
    }

    private void correctGroup(int group) throws IOException {
        try (FrameReader frames = new FrameReader(scan);
                SeriesState series = open(group, witnesses().length, frames)) {
            for (int frame : selection.frames()) {
                for (int echo = 0; echo < scan.shape().echoes(); echo++) {
                    correctImages(series, new ImageIndex(group, frame, echo), frames);
                }
            }
        }
    }

    /** With what the slices share, as far as so many witnesses have told it. */
    private SeriesState open(int group, int witnesses, FrameReader frames) {
        SeriesState series = admitted(group, frames);
        for (int echo = 0; echo < scan.shape().echoes(); echo++) {
            state.help(series, group, echo);
            series.expect(echo, state.gradient(echo, witnesses));
        }
        return series;
    }

    /** Admits a group's series whole, and only then calibrates it. */
    private SeriesState admitted(int group, FrameReader frames) {
        try (Arena arena = Arena.ofConfined()) {
            ScanFrame first =
                    frames.peek(new ImageIndex(group, selection.frames().getFirst(), 0), 0);
            try {
                return SeriesState.admitted(
                        corrector, scan.bandScans(group, arena), scan.shape().echoes(), first.received());
            } catch (InvalidScanException e) {
                throw FrameStep.located("calibration of " + scan.layout().name(group), e);
            }
        }
    }

    /** The index is that of the group's lowest slice. */
    private void correctImages(SeriesState series, ImageIndex index, FrameReader frames) throws IOException {
        try (Arena results = Arena.ofConfined()) {
            List<Integer> slices = scan.layout().slices(index.slice());
            List<ImageUnderway> images = images(index, listeners, results);
            for (int average = 0; average < scan.averages(index); average++) {
                FrameStep.correct(state, series, frames.take(index, average), images, new Monitor() {});
            }
            for (int band = 0; band < slices.size(); band++) {
                if (selection.slices().contains(slices.get(band))) {
                    images.get(band).deliver();
                }
            }
        }
    }

    static ImageShape imageShape(Scan scan, Corrector corrector) {
        return ImageShape.of(scan.shape().columns(), scan.shape().rows())
                .withChannels(
                        ImageShape.Channels.of(corrector.settings().combination(), scan.coils(), scan.sampling()));
    }

    private List<ImageUnderway> images(ImageIndex index, List<ImageListener> audience, Arena arena) {
        ImageShape shape = imageShape(scan, corrector);
        return scan.layout().slices(index.slice()).stream()
                .map(slice -> new ImageIndex(slice, index.frame(), index.echo()))
                .map(own -> new ImageUnderway(own, Optional.empty(), shape, audience, arena))
                .toList();
    }
}
