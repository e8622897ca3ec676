package org.unghost.solver.run;

import org.unghost.CalibrationScan;
import org.unghost.Combination;
import org.unghost.Engine;
import org.unghost.EpiSlice;
import org.unghost.KSpace;
import org.unghost.Settings;
import org.unghost.solver.calibration.CalibrationLines;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.field.Harmonics;
import org.unghost.solver.grid.Neighbourhood;
import org.unghost.solver.method.Plan;

/**
 * An upper bound on a job's native memory, from its sizes alone, so that a job that cannot fit is refused before it
 * allocates anything. Counts are of floats, in double so that no size overflows.
 */
final class MemoryEstimate {
    /** The pool rounds blocks up by an eighth, and small blocks are many. */
    private static final double ROUNDING = 1.125;

    private static final double SMALL_BLOCK_BYTES = 1 << 20;

    /** The widest vector, in floats. */
    private static final int LANES = 16;

    private final Settings settings;
    private final KSpace kSpace;
    private final int groups;
    private final int period;
    private final double rows;
    private final double pixels;
    private final int virtualCoils;
    private final int imageCoils;
    private final Harmonics harmonics;

    private MemoryEstimate(EpiSlice slice, int lines, Settings settings) {
        this.settings = settings;
        kSpace = slice.kSpace();
        groups = 2 * slice.sampling().shots();
        int acceleration = slice.sampling().acceleration();
        period = groups * acceleration;
        rows = (double) lines + period;
        pixels = rows * slice.columns();
        virtualCoils = Math.min(kSpace.coils(), settings.virtualCoils().orElse(acceleration <= 2 ? 12 : 16));
        imageCoils = Plan.onlyMerges(settings, acceleration) ? kSpace.coils() : virtualCoils;
        harmonics = new Harmonics(Neighbourhood.disc(settings.radius().orElse(virtualCoils <= Coils.FEW ? 3 : 2)));
    }

    static long of(EpiSlice slice, boolean wantsKSpace, Settings settings) {
        return bytes(new MemoryEstimate(slice, slice.rows(), settings).floats(wantsKSpace));
    }

    static long of(CalibrationScan scan, Settings settings) {
        return bytes(
                switch (scan) {
                    case CalibrationScan.Cartesian(KSpace lines) -> calibrationFloats(lines, 1);
                    case CalibrationScan.DualPolarity(KSpace forward, KSpace _) -> calibrationFloats(forward, 2);
                    case CalibrationScan.Epi(EpiSlice slice) -> {
                        Settings automatic =
                                Settings.builder().threads(settings.threads()).build();
                        int lines = Math.min(CalibrationLines.MOST_LINES, slice.rows() + 1);
                        yield new MemoryEstimate(slice, lines, automatic).floats(true)
                                + calibrationFloats(slice.kSpace(), 2);
                    }
                    case CalibrationScan.Maps maps ->
                        (10.0 * maps.columns() * maps.rows() + 32.0 * maps.coils()) * maps.coils();
                });
    }

    private static long bytes(double floats) {
        return (long) (ROUNDING * Float.BYTES * floats + SMALL_BLOCK_BYTES);
    }

    /** The lines as they come, regridded, cut to their block and in virtual coils. */
    private static double calibrationFloats(KSpace lines, int polarities) {
        double width = lines.samples() + 3.0 * lines.readout().columns();
        return 2 * polarities * width * lines.coils() * Math.min(CalibrationLines.MOST_LINES, lines.lines())
                + 2.0 * polarities * lines.samples() * lines.readout().columns()
                + 32.0 * lines.coils() * lines.coils();
    }

    private double floats(boolean wantsKSpace) {
        double images = 2.0 * groups * imageCoils * pixels;
        double coilImages = wantsKSpace || settings.combination() == Combination.NONE
                ? 2.0 * (3 * groups + 1) * kSpace.coils() * pixels
                : 0;
        double input = 2.0 * kSpace.coils() * rows * groups / period * (kSpace.samples() + pixels / rows);
        double stage = Math.max(calibrationModel(), settings.engine() == Engine.FAST ? fastStep() : referenceStep());
        return 2 * input
                + calibrationFloats(kSpace, 1)
                + 4 * images
                + 8 * pixels
                + coilImages
                + stage
                + beyondDefault(images);
    }

    /** What the other methods and combinations need besides: copies of the images, and their own matrices. */
    private double beyondDefault(double images) {
        double combination = settings.combination() == Combination.ADAPTIVE ? images : 0;
        double columns = 4.0 * virtualCoils * harmonics.waves();
        double calibrationSpectrum = (2 * CalibrationLines.MOST_LINES * 64 + columns) * columns;
        double senseColumns = settings.threads()
                * (Math.pow(2 * groups * rows, 2) + 3 * Math.pow(groups * virtualCoils, 2) * pixels / rows);
        // The real form of an explicit C matrix passes through the complex one, and its product with the weights.
        double explicit = settings.engine() == Engine.FAST ? 0 : referenceStep();
        return combination
                + switch (settings.method()) {
                    case SMOOTH_PHASE, LINEAR, NAVIGATOR, NONE -> 0;
                    case AC_LORAKS -> settings.paper() || settings.start().isPresent() ? calibrationSpectrum : 0;
                    case LORAKS, ALOHA, DPG -> calibrationSpectrum + explicit;
                    case SENSE, SENSE_LORAKS, SENSE_LORAKS_CONVEX, MUSSELS ->
                        3 * images + senseColumns + calibrationSpectrum + explicit;
                };
    }

    /** The C matrix of both polarities, and its Gram matrix in complex and in real form. */
    private double calibrationModel() {
        double columns = (double) virtualCoils * harmonics.waves();
        return 4 * columns * CalibrationLines.MOST_LINES * 64 + 14 * columns * columns + productsTable();
    }

    /** The larger of the Gram matrix with its kin, the fields row by row with each thread's strip, and the fit. */
    private double fastStep() {
        double order = 2.0 * groups * virtualCoils;
        double entries = order * (order + 1) / 2;
        double gram = Math.pow(order * harmonics.waves(), 2);
        double strips = settings.threads() * entries * LANES * (rows * (period + 1) / period + 2 * harmonics.perAxis());
        double fields = entries * (rows * harmonics.perAxis() + (settings.threads() + 9) * harmonics.count());
        double fit = 2 * Math.min(pixels + rows * LANES, 2048.0 * period) * virtualCoils * (virtualCoils + groups);
        return 3 * entries * harmonics.count()
                + productsTable()
                + Math.max(Math.max(4 * gram, fields + strips), fields + fit);
    }

    /** The S matrix, its truncation, its left singular vectors, and the C matrix of one group. */
    private double referenceStep() {
        double columns = 2.0 * groups * virtualCoils * harmonics.waves();
        return fastStep() + 2 * pixels * columns * (3 + 1.0 / groups) + 32.0 * groups * virtualCoils * pixels;
    }

    private double productsTable() {
        return (double) harmonics.count() * harmonics.waves() * harmonics.waves();
    }
}
