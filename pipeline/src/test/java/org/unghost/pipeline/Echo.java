package org.unghost.pipeline;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import org.unghost.io.raw.Acquisition.Role;
import org.unghost.simulator.SimulatedKSpace;

/** One readout as a scanner would record it. Tests change its fields freely. */
final class Echo {
    Role role = Role.IMAGE;
    boolean reversed;
    boolean lastInSlice;
    int line;
    int centreLine;
    int partition;
    int encoding;
    int slice;
    int echo;
    int average;
    int repetition;
    int ticks;
    int coils;
    int samples;
    int centreSample;

    /** From the first slice, along the normal. */
    double millimetres;

    /** As {@code [coil][sample][real, imaginary]} in the order of time. */
    float[] data;

    static Echo of(SimulatedKSpace kSpace, int line, boolean reversed) {
        Echo echo = new Echo();
        echo.line = line;
        echo.centreLine = kSpace.lines() / 2;
        echo.reversed = reversed;
        echo.coils = kSpace.coils();
        echo.samples = kSpace.samples();
        echo.centreSample = kSpace.samples() / 2;
        echo.data = new float[2 * echo.samples * echo.coils];
        for (int i = 0; i < echo.data.length; i++) {
            int coil = i / 2 / echo.samples;
            int time = i / 2 % echo.samples;
            long sample =
                    ((long) coil * kSpace.lines() + line) * echo.samples + (reversed ? echo.samples - 1 - time : time);
            echo.data[i] = kSpace.data().getAtIndex(JAVA_FLOAT, 2 * sample + i % 2);
        }
        return echo;
    }
}
