package org.unghost.simulator;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Collects the parameters of a {@link Scenario}. A value out of range throws {@link IllegalArgumentException}. */
public final class ScenarioBuilder {
    private static final int LARGEST_MATRIX = 1024;

    int columns = 64;
    int rows = 64;
    int coils = 8;
    int acceleration = 1;
    int lineOffset = 0;
    int shots = 1;
    double partialFourier = 1;
    PhaseError polarityPhase = PhaseError.AXIAL;
    double breathing = 0;
    double fieldOfView = 1;
    double noise = 0.005;
    CalibrationKind calibration = CalibrationKind.DUAL_POLARITY;
    int calibrationLines = 32;
    PhaseError calibrationMismatch = PhaseError.NONE;

    @Nullable
    Ramps ramps;

    int slices = 1;
    int frames = 1;
    PhaseError phaseDrift = PhaseError.NONE;
    double frequencyDrift = 0;
    double activation = 0;
    int blockFrames = 1;
    long seed = 1;

    ScenarioBuilder() {}

    ScenarioBuilder copy() {
        var copy = new ScenarioBuilder();
        copy.columns = columns;
        copy.rows = rows;
        copy.coils = coils;
        copy.acceleration = acceleration;
        copy.lineOffset = lineOffset;
        copy.shots = shots;
        copy.partialFourier = partialFourier;
        copy.polarityPhase = polarityPhase;
        copy.breathing = breathing;
        copy.fieldOfView = fieldOfView;
        copy.noise = noise;
        copy.calibration = calibration;
        copy.calibrationLines = calibrationLines;
        copy.calibrationMismatch = calibrationMismatch;
        copy.ramps = ramps;
        copy.slices = slices;
        copy.frames = frames;
        copy.phaseDrift = phaseDrift;
        copy.frequencyDrift = frequencyDrift;
        copy.activation = activation;
        copy.blockFrames = blockFrames;
        copy.seed = seed;
        return copy;
    }

    /** The image's size along the readout and the phase encoding. The default is 64 x 64. */
    public ScenarioBuilder matrix(int columns, int rows) {
        this.columns = Ranges.within("the number of columns", columns, 2, LARGEST_MATRIX);
        this.rows = Ranges.within("the number of rows", rows, 2, LARGEST_MATRIX);
        return this;
    }

    /** Receive channels, from 1 to 64. The default is 8. */
    public ScenarioBuilder coils(int coils) {
        this.coils = Ranges.within("the number of coils", coils, 1, 64);
        return this;
    }

    /** The step between acquired lines, from 1 (the default) to 6. */
    public ScenarioBuilder acceleration(int acceleration) {
        this.acceleration = Ranges.within("the acceleration", acceleration, 1, 6);
        return this;
    }

    /** Moves the acquired lines up by this many, so that an accelerated scan misses the centre line. */
    public ScenarioBuilder lineOffset(int lineOffset) {
        this.lineOffset = Ranges.within("the line offset", lineOffset, 0, 5);
        return this;
    }

    /** Interleaved shots. The default is 1. */
    public ScenarioBuilder shots(int shots) {
        this.shots = Ranges.within("the number of shots", shots, 1, 16);
        return this;
    }

    /** The share of the lines that is covered, from 0.5 to 1 (the default). The first ones are left out. */
    public ScenarioBuilder partialFourier(double partialFourier) {
        this.partialFourier = Ranges.within("the partial Fourier fraction", partialFourier, 0.5, 1);
        return this;
    }

    /** The cause of the ghost. The default is {@link PhaseError#AXIAL}. */
    public ScenarioBuilder polarityPhase(PhaseError polarityPhase) {
        this.polarityPhase = requireNonNull(polarityPhase);
        return this;
    }

    /** The size in radians of a smooth phase that changes from shot to shot and frame to frame. The default is 0. */
    public ScenarioBuilder breathing(double breathing) {
        this.breathing = Ranges.finite("the breathing phase", breathing);
        return this;
    }

    /**
     * Narrows the field of view along the phase encoding. The head fills
     * 0.84 of the default, 1; below that it folds over.
     */
    public ScenarioBuilder fieldOfView(double fieldOfView) {
        this.fieldOfView = Ranges.within("the field of view", fieldOfView, 0.25, 2);
        return this;
    }

    /** The standard deviation of the complex noise in each channel, where tissue is about 0.7. The default is 0.005. */
    public ScenarioBuilder noise(double noise) {
        this.noise = Ranges.within("the noise", noise, 0, 100);
        return this;
    }

    /** The default is {@link CalibrationKind#DUAL_POLARITY}. */
    public ScenarioBuilder calibration(CalibrationKind calibration) {
        this.calibration = requireNonNull(calibration);
        return this;
    }

    /** Central lines in the calibration scan, where the matrix has that many. The default is 32. */
    public ScenarioBuilder calibrationLines(int calibrationLines) {
        this.calibrationLines = Ranges.within("the number of calibration lines", calibrationLines, 1, LARGEST_MATRIX);
        return this;
    }

    /** Added to the polarity phase in the calibration scan alone. Its nonlinear part has a shape of its own. */
    public ScenarioBuilder calibrationMismatch(PhaseError calibrationMismatch) {
        this.calibrationMismatch = requireNonNull(calibrationMismatch);
        return this;
    }

    /** Samples on the ramps. By default lines are Cartesian, with one sample for each column. */
    public ScenarioBuilder ramps(Ramps ramps) {
        this.ramps = requireNonNull(ramps);
        return this;
    }

    /** Slices through the head, each with its own anatomy and phases. The default is 1. */
    public ScenarioBuilder slices(int slices) {
        this.slices = Ranges.within("the number of slices", slices, 1, 1024);
        return this;
    }

    /** Repetitions. The default is 1. */
    public ScenarioBuilder frames(int frames) {
        this.frames = Ranges.within("the number of frames", frames, 1, 1_000_000);
        return this;
    }

    /** Added to the polarity phase with each frame. Its nonlinear part has a shape of its own. */
    public ScenarioBuilder phaseDrift(PhaseError phaseDrift) {
        this.phaseDrift = requireNonNull(phaseDrift);
        return this;
    }

    /** The pixels by which a drifting resonance moves the image towards higher rows with each frame. */
    public ScenarioBuilder frequencyDrift(double frequencyDrift) {
        this.frequencyDrift = Ranges.finite("the frequency drift", frequencyDrift);
        return this;
    }

    /** Brightens a patch of cortex by a fraction, such as 0.02, in every second block of frames, starting at rest. */
    public ScenarioBuilder activation(double fraction, int blockFrames) {
        this.activation = Ranges.within("the activation", fraction, -1, 10);
        this.blockFrames = Ranges.within("the block length", blockFrames, 1, 1_000_000);
        return this;
    }

    /** Decides the anatomy, the coils, the shapes of the phases and the noise. The default is 1. */
    public ScenarioBuilder seed(long seed) {
        this.seed = seed;
        return this;
    }

    /**
     * Returns the scenario, which later changes to this builder leave alone.
     *
     * @throws IllegalArgumentException unless every shot has a line of each polarity
     */
    public Scenario build() {
        return new Scenario(copy());
    }
}
