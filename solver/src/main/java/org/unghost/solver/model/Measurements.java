package org.unghost.solver.model;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Phasors;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.runtime.Workspace.FftShape;

/**
 * A slice's measured lines, transformed along the readout: {@code [coil][row of the train][image column]}.
 *
 * @param lattice the pattern that most of them follow
 */
public record Measurements(Stack lines, Lattice lattice) {
    public EchoTrain train() {
        return lattice.train();
    }

    public int coils() {
        return lines.channels();
    }

    public int groups() {
        return lattice.groups();
    }

    public int columns() {
        return lines.columns();
    }

    /** Zeroed images for every group and coil, on the padded grid. */
    public Stack newImages(Workspace workspace) {
        return Stack.allocate(workspace, groups() * coils(), lattice.rows(), columns());
    }

    /** Each group's images from its own lines alone. */
    public Stack zeroFilled(Workspace workspace) {
        Stack images = newImages(workspace);
        imposeOnLines(images);
        Fourier.alongPhase(images, Direction.INVERSE, workspace);
        return images;
    }

    /** The image of all lines together, the same for every group. */
    public Stack merged(Workspace workspace) {
        Stack images = newImages(workspace);
        Stack first = images.slice(0, coils());
        mergeLines(first);
        Fourier.alongPhase(first, Direction.INVERSE, workspace);
        for (int group = 1; group < groups(); group++) {
            images.slice(group * coils(), coils()).data().copyFrom(first.data());
        }
        return images;
    }

    /** The same once, as for one group. */
    public Stack mergedOnce(Workspace workspace) {
        Stack images = Stack.allocate(workspace, coils(), lattice.rows(), columns());
        mergeLines(images);
        Fourier.alongPhase(images, Direction.INVERSE, workspace);
        return images;
    }

    /** Puts the lines of all groups in their places in one centred set of lines, as far as that reaches. */
    public void mergeLines(Stack into) {
        for (int row = 0; row < lines.rows(); row++) {
            int line = into.rows() / 2 + train().frequency(row);
            for (int coil = 0; coil < coils() && line >= 0 && line < into.rows(); coil++) {
                lines.copyRow(coil, row, into, coil, line);
            }
        }
    }

    /** Makes images agree with the measured lines, and changes nothing else. */
    public void imposeOn(Stack images, Workspace workspace) {
        Fourier.alongPhase(images, Direction.FORWARD, workspace);
        imposeOnLines(images);
        Fourier.alongPhase(images, Direction.INVERSE, workspace);
    }

    /** Copies the measured lines into each group's full set of lines, which may be padded. */
    public void imposeOnLines(Stack full) {
        EchoTrain train = train();
        for (int group = 0; group < groups(); group++) {
            for (int coil = 0; coil < coils(); coil++) {
                for (int row = train.firstRow(group); row < train.firstRow(group + 1); row++) {
                    lines.copyRow(coil, row, full, group * coils() + coil, full.rows() / 2 + train.frequency(row));
                }
            }
        }
    }

    /**
     * The aliased images {@code z_g(s) = sum over aliases j of exp(i foldAngle(g, j)) x_g(s + j sets)}, one row for
     * each set. Lines off the pattern are left out, and missing ones count as zero.
     */
    public Stack folded(Workspace workspace) {
        Stack folded = Stack.unwritten(workspace, groups() * coils(), lattice.sets(), columns());
        workspace.forEach(groups(), own -> group -> fold(group, folded.slice(group * coils(), coils()), own));
        return folded;
    }

    /** Coil by coil, which keeps the rows in the nearest cache. Centring the transform only rolls its result. */
    private void fold(int group, Stack folded, Workspace workspace) {
        int sets = lattice.sets();
        int[] rowOfPlace = new int[sets];
        Arrays.fill(rowOfPlace, -1);
        forEachOnPattern(group, (row, place) -> rowOfPlace[place] = row);
        float[] wave = offsetWave(group, 1, workspace);
        float[] row = workspace.floats(2 * columns());
        float[] zeros = workspace.floats(row.length);
        Stack plane = Stack.unwritten(workspace, 1, sets, columns());
        FftShape shape = new FftShape(columns(), sets, 1, Direction.INVERSE);
        int centre = lattice.rows() / 2;
        for (int coil = 0; coil < coils(); coil++) {
            for (int place = 0; place < sets; place++) {
                if (rowOfPlace[place] < 0) {
                    plane.writeRow(0, place, zeros, 0);
                } else {
                    lines.copyRow(coil, rowOfPlace[place], plane, 0, place);
                }
            }
            workspace.transform(shape, plane.data());
            for (int set = 0; set < sets; set++) {
                plane.readRow(0, Math.floorMod(set - centre, sets), row, 0);
                workspace.kernels().rows().multiply(row, wave[2 * set], wave[2 * set + 1]);
                folded.writeRow(coil, set, row, 0);
            }
        }
    }

    /** The adjoint of {@link #folded}, which overwrites the folded images and the lines on the pattern. */
    public void takeFolded(Stack folded, Workspace workspace) {
        int sets = lattice.sets();
        int centre = lattice.rows() / 2;
        workspace.forEach(groups(), own -> group -> {
            Stack part = folded.slice(group * coils(), coils());
            Phasors.multiplyRows(part, offsetWave(group, -1, own), own);
            own.transform(new FftShape(columns(), sets, coils(), Direction.FORWARD), part.data());
            Phasors.multiplyRows(part, Phasors.ramp(sets, 1, 0, 2 * Math.PI * centre / sets, own), own);
            forEachOnPattern(group, (row, place) -> {
                for (int coil = 0; coil < coils(); coil++) {
                    part.copyRow(coil, place, lines, coil, row);
                }
            });
        });
    }

    /** Each of a group's rows, with its place among the pattern's lines. */
    private void forEachOnPattern(int group, BiConsumer<Integer, Integer> action) {
        for (int row = train().firstRow(group); row < train().firstRow(group + 1); row++) {
            int steps = train().frequency(row) - lattice.offset(group);
            if (steps % lattice.period() == 0) {
                action.accept(row, Math.floorMod(steps / lattice.period(), lattice.sets()));
            }
        }
    }

    private float[] offsetWave(int group, int sign, Workspace workspace) {
        int centre = lattice.rows() / 2;
        double step = sign * 2 * Math.PI * lattice.offset(group) / lattice.rows();
        return Phasors.ramp(
                lattice.sets(), lattice.period() / Math.sqrt(lattice.rows()), -step * centre, step, workspace);
    }
}
