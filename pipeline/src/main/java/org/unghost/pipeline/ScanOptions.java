package org.unghost.pipeline;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.unghost.Polarity;
import org.unghost.Ramps;

/** What a file does not say about its scan. Override what is known; whatever is given wins over a header. */
public interface ScanOptions {
    /** Nothing beyond the file. */
    ScanOptions NONE = new ScanOptions() {};

    /**
     * Where in a file an array is, and what its axes mean.
     *
     * @param variable its name, where the file holds several; or two with a comma, for real and imaginary parts
     * @param axes names with commas between them, such as {@code coil,line,readout}; {@code readout=64,line} reshapes
     */
    record ArrayLayout(Optional<String> variable, Optional<String> axes) {
        /** The file's only array, with its format's own axes. */
        public static final ArrayLayout DEFAULT = new ArrayLayout(Optional.empty(), Optional.empty());
    }

    /** The scan's array. */
    default ArrayLayout array() {
        return ArrayLayout.DEFAULT;
    }

    /** The measurement of a twix or ISMRMRD file, from 0; the last by default. */
    default OptionalInt measurement() {
        return OptionalInt.empty();
    }

    /** The ISMRMRD encoding whose images are wanted, where several have images. */
    default OptionalInt encoding() {
        return OptionalInt.empty();
    }

    /** Whether reversed lines without a flag are still in the order of time. */
    default boolean unflipped() {
        return false;
    }

    /** The polarity of each shot's first line, where the data has no flags. */
    default Optional<Polarity> firstPolarity() {
        return Optional.empty();
    }

    /** The step between lines, in an array that leaves the skipped ones out or a Pulseq scan without labels. */
    default OptionalInt acceleration() {
        return OptionalInt.empty();
    }

    /** The number of interleaved shots, where the data has no counters. */
    default OptionalInt shots() {
        return OptionalInt.empty();
    }

    /** The slices that are excited together. An array's slice axis then holds the groups. */
    default OptionalInt multiband() {
        return OptionalInt.empty();
    }

    /** The blips' shift factor F: neighbouring bands lie 1/F of the reduced field of view apart. */
    default OptionalDouble caipi() {
        return OptionalDouble.empty();
    }

    /** The lines of an image, in a Pulseq scan without labels; of the full grid, in an array with {@link #acceleration}. */
    default OptionalInt lines() {
        return OptionalInt.empty();
    }

    /** The slices of a frame, in a Pulseq scan without labels. */
    default OptionalInt sliceCount() {
        return OptionalInt.empty();
    }

    /** Whether a line that comes again belongs to the next echo, for sequences that leave the echo counter at 0. */
    default boolean repeatsAreEchoes() {
        return false;
    }

    /** The readout gradient, where samples were taken on its ramps. */
    default Optional<Ramps> ramps() {
        return Optional.empty();
    }

    /** How much wider than the image's the sampled field of view is. */
    default OptionalDouble oversampling() {
        return OptionalDouble.empty();
    }

    /** The image's width. */
    default OptionalInt columns() {
        return OptionalInt.empty();
    }

    /** The sample at an asymmetric echo. */
    default OptionalInt centreSample() {
        return OptionalInt.empty();
    }

    /** The shift of the field of view along the readout, as a share of its width. */
    default OptionalDouble offCentre() {
        return OptionalDouble.empty();
    }

    /** A calibration scan, which replaces any in the scan's own file. */
    default Optional<Path> calibration() {
        return Optional.empty();
    }

    /** The calibration scan's array. */
    default ArrayLayout calibrationArray() {
        return ArrayLayout.DEFAULT;
    }

    /** Says that a calibration array is EPI with this many shots, and so has a ghost of its own. */
    default OptionalInt calibrationShots() {
        return OptionalInt.empty();
    }

    /** Coil sensitivities in an array, which replace any calibration scan. */
    default Optional<Path> maps() {
        return Optional.empty();
    }

    /** The sensitivities' array. */
    default ArrayLayout mapsArray() {
        return ArrayLayout.DEFAULT;
    }

    /** A noise scan, which replaces any in the scan's own file. */
    default Optional<Path> noise() {
        return Optional.empty();
    }

    /** The noise scan's array. */
    default ArrayLayout noiseArray() {
        return ArrayLayout.DEFAULT;
    }

    /** Whether to whiten the coils' noise where there is a noise scan. */
    default boolean whiten() {
        return true;
    }

    /** Whether each average becomes a frame of its own. */
    default boolean keepAverages() {
        return false;
    }

    /** Whether to go on with the complete frames of a run that was aborted or cut off. */
    default boolean recover() {
        return false;
    }
}
