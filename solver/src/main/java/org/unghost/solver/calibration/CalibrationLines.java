package org.unghost.solver.calibration;

import org.jspecify.annotations.Nullable;
import org.unghost.InvalidScanException;
import org.unghost.Noise;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.work.Workspace;

/**
 * A block of neighbouring calibration lines, in virtual coils.
 *
 * @param kSpace {@code [polarity * coils + virtual coil][line][sample]}, for one polarity or both
 * @param centre the line of the block at which k-space has its centre
 * @param fromScan whether the lines are the scan's own, and so hold what alignment left of its ghost
 */
public record CalibrationLines(Stack kSpace, int centre, CoilBasis basis, boolean fromScan) {
    /** Lines further out add noise and time, and nothing about the coils. */
    public static final int MOST_LINES = 48;

    /**
     * Takes the acquired lines around the centre of physical k-space, in which other lines are zero.
     *
     * @param owner holds the result's memory
     */
    public static CalibrationLines of(
            Stack physical, int coils, @Nullable Noise noise, boolean fromScan, Workspace owner) {
        int centre = physical.rows() / 2;
        if (!isAcquired(physical, centre, coils)) {
            throw new InvalidScanException("the calibration scan's centre line is empty; it must cover the centre of"
                    + " k-space, at line " + centre + " of " + physical.rows());
        }
        int first = centre;
        while (first > 0 && isAcquired(physical, first - 1, coils)) {
            first--;
        }
        int end = centre + 1;
        while (end < physical.rows() && isAcquired(physical, end, coils)) {
            end++;
        }
        Stack virtual = Stack.allocate(owner, physical.channels(), end - first, physical.columns());
        try (Workspace scope = owner.nested()) {
            Stack block = Stack.allocate(scope, physical.channels(), end - first, physical.columns());
            for (int channel = 0; channel < block.channels(); channel++) {
                for (int row = 0; row < block.rows(); row++) {
                    physical.copyRow(channel, first + row, block, channel, row);
                }
            }
            CoilBasis basis = CoilBasis.of(block, coils, noise, scope);
            for (int channel = 0; channel < block.channels(); channel += coils) {
                basis.toVirtual(block.slice(channel, coils), virtual.slice(channel, coils), scope);
            }
            return new CalibrationLines(virtual, centre - first, basis, fromScan);
        }
    }

    /** Takes every line of a centred block of one polarity, even those that are zero. */
    static CalibrationLines ofBlock(Stack physical, Workspace owner) {
        Stack virtual = physical.copy(owner);
        try (Workspace scope = owner.nested()) {
            CoilBasis basis = CoilBasis.of(physical, physical.channels(), null, scope);
            basis.toVirtual(physical, virtual, scope);
            return new CalibrationLines(virtual, physical.rows() / 2, basis, false);
        }
    }

    /** Whether every polarity has the line. */
    private static boolean isAcquired(Stack kSpace, int line, int coils) {
        for (int first = 0; first < kSpace.channels(); first += coils) {
            if (kSpace.slice(first, coils).isZero(line)) {
                return false;
            }
        }
        return true;
    }

    public int polarities() {
        return kSpace.channels() / basis.coils();
    }

    /** One polarity's leading virtual coils. */
    public Stack polarity(int polarity, int virtualCoils) {
        return kSpace.slice(polarity * basis.coils(), virtualCoils);
    }
}
