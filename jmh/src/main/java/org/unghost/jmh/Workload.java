package org.unghost.jmh;

import org.unghost.simulator.ScenarioBuilder;

/** The scans that the default is tuned on. */
public enum Workload {
    /** 128 x 128, 32 channels and R=2. */
    TYPICAL,

    /** 96 x 96, 32 channels and 8 bands. */
    MULTIBAND,

    /** 96 x 96, 16 channels and 4 shots with random phases. */
    DIFFUSION;

    ScenarioBuilder scenario() {
        return switch (this) {
            case TYPICAL -> Scans.typical(128);
            case MULTIBAND -> Scans.typical(96).acceleration(1).multiband(8).caipi(3);
            case DIFFUSION ->
                Scans.typical(96).acceleration(1).coils(16).shots(4).shotPhase(1.5);
        };
    }
}
