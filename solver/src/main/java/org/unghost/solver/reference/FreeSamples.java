package org.unghost.solver.reference;

import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;

/** The lines of each group that the solver may change: those off its pattern, and those missing from it. */
final class FreeSamples {
    private final Measurements data;
    private final BitSet[] fixedLines;

    FreeSamples(Measurements data) {
        this.data = data;
        Lattice lattice = data.lattice().holdingEveryLine();
        int centre = lattice.rows() / 2;
        fixedLines = new BitSet[lattice.groups()];
        for (int group = 0; group < fixedLines.length; group++) {
            fixedLines[group] = new BitSet();
            int first = (centre + lattice.offset(group)) % lattice.period();
            for (int line = first; line < lattice.rows(); line += lattice.period()) {
                fixedLines[group].set(line);
            }
            for (int frequency : lattice.missing(group)) {
                fixedLines[group].clear(centre + frequency);
            }
        }
    }

    /** Zeroes the other lines of every group's k-space. */
    void keepOnly(MemorySegment kSpace) {
        Stack stack =
                new Stack(kSpace, data.groups() * data.coils(), data.lattice().rows(), data.columns());
        float[] zeros = new float[2 * stack.columns()];
        for (int channel = 0; channel < stack.channels(); channel++) {
            BitSet fixed = fixedLines[channel / data.coils()];
            for (int line = fixed.nextSetBit(0); line >= 0; line = fixed.nextSetBit(line + 1)) {
                stack.writeRow(channel, line, zeros, 0);
            }
        }
    }
}
