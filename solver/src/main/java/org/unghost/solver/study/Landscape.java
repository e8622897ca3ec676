package org.unghost.solver.study;

import java.util.List;
import org.unghost.CalibrationScan;
import org.unghost.Settings;
import org.unghost.solver.grid.Stack;

/**
 * The paper's Figs. 2 and 3 for one LORAKS matrix. Fully sampled dual-polarity data is read as a completed single-shot
 * scan, whose unmeasured lines are then multiplied by {@code 1 - 2 alpha}: alpha 0 is the truth, 1/2 is zero filling,
 * and 1 is the truth moved by half the field of view.
 *
 * @param matrix its name, C or S
 * @param rank r of Eq. 8
 * @param spectrum the singular values at alpha 0, for data of unit energy
 * @param movedSpectrum those at alpha 1
 */
public record Landscape(String matrix, int rank, List<Double> spectrum, List<Double> movedSpectrum, List<Costs> costs) {
    /**
     * The costs at one alpha. Eq. 8 is scaled so that it charges as much for a signal as the constraints do.
     *
     * @param convex Eq. 5 with the nuclear norm
     * @param nonconvex Eq. 5 with Eq. 8
     * @param sense Eq. 13, at the images that the maps make of this k-space
     * @param autocalibrated Eq. 14
     */
    public record Costs(double alpha, double convex, double nonconvex, double sense, double autocalibrated) {}

    /** For the C and the S matrix. Of the settings, the virtual coils, the radius and the two ranks apply. */
    public static List<Landscape> of(CalibrationScan.DualPolarity scan, Settings settings) {
        try (Bench bench = new Bench()) {
            Stack kSpace = bench.regrid(scan);
            return bench.compute(() -> new Survey(kSpace, settings, bench.workspace()).landscapes());
        }
    }
}
