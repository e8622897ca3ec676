package org.unghost.scan.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.unghost.Polarity;
import org.unghost.Ramps;
import org.unghost.pipeline.ScanOptions;

/** The values behind a {@link org.unghost.scan.ScanInput}. Only its builder writes them, and hands on a clone. */
public final class GivenOptions implements ScanOptions, Cloneable {
    public Optional<String> variable = Optional.empty();
    public Optional<String> axes = Optional.empty();
    public OptionalInt measurement = OptionalInt.empty();
    public OptionalInt encoding = OptionalInt.empty();
    public OptionalInt shots = OptionalInt.empty();
    public OptionalInt acceleration = OptionalInt.empty();
    public OptionalInt multiband = OptionalInt.empty();
    public OptionalDouble caipi = OptionalDouble.empty();
    public OptionalInt lines = OptionalInt.empty();
    public OptionalInt sliceCount = OptionalInt.empty();
    public Optional<Polarity> firstPolarity = Optional.empty();
    public boolean unflipped;
    public Optional<Ramps> ramps = Optional.empty();
    public OptionalDouble oversampling = OptionalDouble.empty();
    public OptionalInt columns = OptionalInt.empty();
    public OptionalInt centreSample = OptionalInt.empty();
    public OptionalDouble offCentre = OptionalDouble.empty();
    public boolean repeatsAreEchoes;
    public boolean keepAverages;
    public boolean recover;
    public Optional<Path> calibration = Optional.empty();
    public Optional<String> calibrationVariable = Optional.empty();
    public Optional<String> calibrationAxes = Optional.empty();
    public OptionalInt calibrationShots = OptionalInt.empty();
    public Optional<Path> maps = Optional.empty();
    public Optional<String> mapsVariable = Optional.empty();
    public Optional<String> mapsAxes = Optional.empty();
    public Optional<Path> noise = Optional.empty();
    public Optional<String> noiseVariable = Optional.empty();
    public Optional<String> noiseAxes = Optional.empty();
    public boolean whiten = true;

    /** The files that are read besides the scan's own. */
    public List<Path> files() {
        return Stream.of(calibration, maps, noise).flatMap(Optional::stream).toList();
    }

    @Override
    public OptionalInt measurement() {
        return measurement;
    }

    @Override
    public OptionalInt encoding() {
        return encoding;
    }

    @Override
    public OptionalInt shots() {
        return shots;
    }

    @Override
    public OptionalInt acceleration() {
        return acceleration;
    }

    @Override
    public OptionalInt multiband() {
        return multiband;
    }

    @Override
    public OptionalDouble caipi() {
        return caipi;
    }

    @Override
    public OptionalInt lines() {
        return lines;
    }

    @Override
    public OptionalInt sliceCount() {
        return sliceCount;
    }

    @Override
    public Optional<Polarity> firstPolarity() {
        return firstPolarity;
    }

    @Override
    public boolean unflipped() {
        return unflipped;
    }

    @Override
    public Optional<Ramps> ramps() {
        return ramps;
    }

    @Override
    public OptionalDouble oversampling() {
        return oversampling;
    }

    @Override
    public OptionalInt columns() {
        return columns;
    }

    @Override
    public OptionalInt centreSample() {
        return centreSample;
    }

    @Override
    public OptionalDouble offCentre() {
        return offCentre;
    }

    @Override
    public boolean repeatsAreEchoes() {
        return repeatsAreEchoes;
    }

    @Override
    public boolean keepAverages() {
        return keepAverages;
    }

    @Override
    public boolean recover() {
        return recover;
    }

    @Override
    public Optional<Path> calibration() {
        return calibration;
    }

    @Override
    public OptionalInt calibrationShots() {
        return calibrationShots;
    }

    @Override
    public Optional<Path> maps() {
        return maps;
    }

    @Override
    public Optional<Path> noise() {
        return noise;
    }

    @Override
    public boolean whiten() {
        return whiten;
    }

    @Override
    public ArrayLayout array() {
        return new ArrayLayout(variable, axes);
    }

    @Override
    public ArrayLayout calibrationArray() {
        return new ArrayLayout(calibrationVariable, calibrationAxes);
    }

    @Override
    public ArrayLayout mapsArray() {
        return new ArrayLayout(mapsVariable, mapsAxes);
    }

    @Override
    public ArrayLayout noiseArray() {
        return new ArrayLayout(noiseVariable, noiseAxes);
    }

    @Override
    public GivenOptions clone() {
        try {
            return (GivenOptions) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
