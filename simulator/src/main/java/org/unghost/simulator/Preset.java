package org.unghost.simulator;

import java.util.function.UnaryOperator;

/** Scenarios in the manner of the experiments of Lobos, Kim, Hoge and Haldar, and an fMRI run. */
public enum Preset {
    /** An axial slice with 32 channels. */
    AXIAL(scan -> scan),
    /** A double-oblique slice, whose polarity phase is far from linear. */
    DOUBLE_OBLIQUE(scan -> scan.polarityPhase(PhaseError.DOUBLE_OBLIQUE)),
    /** Half the field of view, so that the head folds over, and a calibration scan with another polarity phase. */
    TIGHT_FOV(scan -> scan.matrix(128, 64)
            .fieldOfView(0.5)
            .polarityPhase(PhaseError.DOUBLE_OBLIQUE)
            .calibrationMismatch(new PhaseError(0.3, 0.2, 0.5))),
    /** One channel and a severe polarity phase. */
    SINGLE_CHANNEL(scan -> scan.coils(1).polarityPhase(PhaseError.SEVERE)),
    /** Two shots with 12 channels, whose phases follow the breath over four frames. */
    BREATHING(scan -> scan.coils(12).shots(2).breathing(0.6).frames(4)),
    /** An accelerated run with drifting phase and frequency, and a 2% block activation. */
    FMRI(scan -> scan.matrix(64, 64)
            .coils(16)
            .acceleration(2)
            .frames(40)
            .phaseDrift(new PhaseError(0.004, 0.003, 0.002))
            .frequencyDrift(0.005)
            .activation(0.02, 10));

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
    private final UnaryOperator<ScenarioBuilder> changes;

    Preset(UnaryOperator<ScenarioBuilder> changes) {
        this.changes = changes;
    }

    /** Returns this scenario's parameters, ready for changes such as a smaller matrix or an acceleration. */
    public ScenarioBuilder builder() {
        return changes.apply(Scenario.builder().matrix(128, 128).coils(32));
    }
}
