package org.unghost.solver.calibration;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unghost.Noise;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.prepare.CoilBasis;
import org.unghost.solver.runtime.Workspace;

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
     * From lines in physical coils, as {@code [polarity][coil]}.
     *
     * @param owner holds the result's memory
     */
    public static CalibrationLines of(
            CentralLines physical, int coils, @Nullable Noise noise, boolean fromScan, Workspace owner) {
        try (Workspace scope = owner.nested()) {
            CoilBasis basis = CoilBasis.of(physical.kSpace(), coils, noise, scope);
            return new CalibrationLines(
                    inVirtualCoils(physical.kSpace(), basis, owner), physical.centre(), basis, fromScan);
        }
    }

    public int polarities() {
        return kSpace.channels() / basis.coils();
    }

    /** One polarity's leading virtual coils. */
    public Stack polarity(int polarity, int virtualCoils) {
        return kSpace.slice(polarity * basis.coils(), virtualCoils);
    }

    /** The first polarity's leading virtual coils. */
    public CentralLines central(int virtualCoils) {
        return new CentralLines(polarity(0, virtualCoils), centre);
    }

    /** Several slices' lines in one set of virtual coils, as bands that are received together need. */
    public static List<CalibrationLines> inOneBasis(List<CalibrationLines> slices, Workspace owner) {
        CoilBasis first = slices.getFirst().basis;
        int coils = first.coils();
        try (Workspace scope = owner.nested()) {
            List<Stack> physical = new ArrayList<>();
            for (CalibrationLines slice : slices) {
                Stack block = slice.kSpace.copy(scope);
                for (int polarity = 0; polarity < slice.polarities(); polarity++) {
                    slice.basis.toPhysical(
                            slice.polarity(polarity, coils), block.slice(polarity * coils, coils), scope);
                }
                physical.add(block);
            }
            CoilBasis common = CoilBasis.of(physical, coils, first.noise(), scope);
            List<CalibrationLines> result = new ArrayList<>();
            for (int i = 0; i < slices.size(); i++) {
                result.add(new CalibrationLines(
                        inVirtualCoils(physical.get(i), common, owner), slices.get(i).centre, common, false));
            }
            return result;
        }
    }

    private static Stack inVirtualCoils(Stack physical, CoilBasis basis, Workspace owner) {
        Stack virtual = Stack.unwritten(owner, physical.channels(), physical.rows(), physical.columns());
        for (int channel = 0; channel < physical.channels(); channel += basis.coils()) {
            basis.toVirtual(physical.slice(channel, basis.coils()), virtual.slice(channel, basis.coils()), owner);
        }
        return virtual;
    }
}
