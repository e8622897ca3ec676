package org.unghost.solver.method;

import static org.unghost.Method.AC_LORAKS;
import static org.unghost.Method.ALOHA;
import static org.unghost.Method.DPG;
import static org.unghost.Method.LORAKS;
import static org.unghost.Method.MUSSELS;
import static org.unghost.Method.SENSE;
import static org.unghost.Method.SENSE_LORAKS;
import static org.unghost.Method.SENSE_LORAKS_CONVEX;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.unghost.Engine;
import org.unghost.Method;
import org.unghost.Settings;

/** Finds the settings that were given but that a method has no use for. */
final class UnusedSettings {
    private static final Set<Method> RANKED = Set.of(AC_LORAKS, SENSE_LORAKS, LORAKS);
    private static final Set<Method> WEIGHTED = Set.of(AC_LORAKS, SENSE_LORAKS, SENSE_LORAKS_CONVEX, MUSSELS);
    private static final Set<Method> ITERATIVE =
            Set.of(AC_LORAKS, SENSE_LORAKS, SENSE_LORAKS_CONVEX, MUSSELS, LORAKS, ALOHA);
    private static final Set<Method> PARALLEL_IMAGING = Set.of(SENSE, DPG, Method.SPLIT_SLICE);

    private UnusedSettings() {}

    /** A warning for each, given whether the correction made use of the calibration's null space. */
    static List<String> warnings(Settings settings, boolean usedNullSpace) {
        Method method = settings.method();
        boolean iterates = ITERATIVE.contains(method);
        boolean alignsFirst = iterates || PARALLEL_IMAGING.contains(method);
        List<String> warnings = new ArrayList<>();
        note("A rank", settings.rank().isPresent() && !RANKED.contains(method), warnings);
        note("A weight", settings.weight().isPresent() && !WEIGHTED.contains(method), warnings);
        note("A number of iterations", settings.iterations().isPresent() && !iterates, warnings);
        note("A tolerance", settings.tolerance().isPresent() && !iterates, warnings);
        note("A start", settings.start().isPresent() && !iterates, warnings);
        note("The choice of engine", settings.engine() != Engine.FAST && !iterates, warnings);
        note("Freeing all coils", settings.allCoils() && method != AC_LORAKS, warnings);
        note("A radius", settings.radius().isPresent() && !iterates && !usedNullSpace, warnings);
        note("A calibration rank", settings.calibrationRank().isPresent() && !usedNullSpace, warnings);
        note("Turning alignment off", !settings.align() && !alignsFirst, warnings);
        note("Following the paper", settings.paper() && !alignsFirst && !usedNullSpace, warnings);
        return warnings;
    }

    private static void note(String setting, boolean unused, List<String> warnings) {
        if (unused) {
            warnings.add(setting + " has no effect with this method.");
        }
    }
}
