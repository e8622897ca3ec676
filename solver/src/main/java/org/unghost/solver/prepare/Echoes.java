package org.unghost.solver.prepare;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unghost.EpiSlice;
import org.unghost.KSpace;
import org.unghost.Noise;
import org.unghost.Polarity;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.model.Lattice;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.model.Regridding;
import org.unghost.solver.model.TrainShapes;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.runtime.Workspace;

/**
 * Raw samples in the corrector's own memory, with where and when they were read. Every input ends in these.
 *
 * @param lines {@code [coil][row of the train][raw sample]}
 */
public record Echoes(
        Stack lines,
        EchoTrain train,
        Trajectory trajectory,
        @Nullable Noise noise) {
    private static final int NEAR_ECHO = 24;

    /** Within this power of two of 1, a peak leaves the squares of all samples that count in range. */
    private static final int SAFE_EXPONENT = 30;

    /**
     * What cleaning found.
     *
     * @param scale the factor that restores the lines, or 0 if they are all zero
     * @param energies of each cleaned sample, over the coils
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Cleaned(double scale, int spikes, float[] energies) {
        private Cleaned times(double factor) {
            return new Cleaned(factor * scale, spikes, energies);
        }
    }

    /** Copies the train's lines, which lie as far from the centre of {@code source}. It runs on the caller's thread. */
    public static Echoes of(KSpace source, EchoTrain train, Trajectory trajectory, Workspace workspace) {
        return of(source, row -> source.lines() / 2 + train.frequency(row), train, trajectory, workspace);
    }

    public static Echoes of(EpiSlice slice, Workspace workspace) {
        return of(
                slice.kSpace(),
                EchoTrain.of(slice.sampling()),
                Trajectory.of(slice.kSpace().readout()),
                workspace);
    }

    private static Echoes of(
            KSpace source, IntUnaryOperator lineOfRow, EchoTrain train, Trajectory trajectory, Workspace workspace) {
        Stack lines = Stack.unwritten(workspace, source.coils(), train.rows(), source.samples());
        RawLines.gather(source, lineOfRow, lines);
        return new Echoes(lines, train, trajectory, source.noise().orElse(null));
    }

    /** A slice's echoes without phase encoding, which are timed from the first of them. */
    public static Optional<Echoes> ofNavigators(EpiSlice slice, Workspace workspace) {
        List<Polarity> polarities = slice.navigatorPolarities();
        return slice.navigators().map(source -> {
            EchoTrain train = new EchoTrain(
                    slice.rows(),
                    IntStream.range(0, source.lines())
                            .mapToObj(i -> new EchoTrain.Echo(0, 0, 0, polarities.get(i), i))
                            .toList());
            return of(source, row -> (int) train.echo(row).time(), train, Trajectory.of(source.readout()), workspace);
        });
    }

    /** Scales the lines to a safe size, and fills in their spikes if that is wanted. */
    public Cleaned clean(String what, boolean repairSpikes, Workspace workspace) {
        Cleaned first = normalise(what, workspace);
        int spikes = first.scale > 0 && repairSpikes ? Spikes.repair(lines, train, first.energies, workspace) : 0;
        if (spikes == 0) {
            return first;
        }
        Cleaned second = normalise(what, workspace);
        return new Cleaned(first.scale * second.scale, spikes, second.energies);
    }

    /** The energies show the scale, and save a pass, unless they have left the range of single precision. */
    private Cleaned normalise(String what, Workspace workspace) {
        float[] energies = lines.energyByPixel(workspace);
        int exponent = Math.getExponent(workspace.kernels().rows().largest(energies)) >> 1;
        if (Math.abs(exponent) > SAFE_EXPONENT) {
            double scale = RawLines.normalise(lines, what, workspace);
            return scale == 0
                    ? new Cleaned(0, 0, energies)
                    : normalise(what, workspace).times(scale);
        }
        Blas.scale(Math.scalb(1f, -exponent), lines.data());
        scale(energies, Math.scalb(1f, -2 * exponent));
        return new Cleaned(Math.scalb(1.0, exponent), 0, energies);
    }

    private static void scale(float[] values, float factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }

    public Echoes copy(Workspace workspace) {
        return new Echoes(lines.copy(workspace), train, trajectory, noise);
    }

    /** A copy in the leading virtual coils. */
    public Echoes inVirtualCoils(CoilBasis basis, int coils, Workspace workspace) {
        Stack virtual = Stack.unwritten(workspace, coils, lines.rows(), lines.columns());
        basis.toVirtual(lines, virtual, workspace);
        return new Echoes(virtual, train, trajectory, null);
    }

    /** Evenly spaced k-space of the image's width. Cartesian lines come back as they are. */
    public Stack regridded(Workspace workspace) {
        if (trajectory.isCartesian()) {
            return lines;
        }
        Stack regridded = new Regridding(trajectory, LineTerms.NONE, workspace).apply(lines, train, workspace);
        Fourier.alongReadout(regridded, Direction.FORWARD, workspace);
        return regridded;
    }

    /** Regridded, and transformed along the readout. The lines may be overwritten. */
    public Measurements inImageColumns(Workspace workspace) {
        return inImageColumns(LineTerms.NONE, workspace);
    }

    /** The same, free of some terms. */
    public Measurements inImageColumns(LineTerms terms, Workspace workspace) {
        Stack columns = new Regridding(trajectory, terms, workspace).apply(lines, train, workspace);
        if (!terms.isNone()) {
            new TrainShapes(train).remove(terms, trajectory, columns, workspace);
        }
        return new Measurements(columns, Lattice.dominant(train));
    }

    /** Every coil's samples of a row near its echo, real and imaginary parts in turn. */
    public float[] around(int row, int echo) {
        int count = Math.min(NEAR_ECHO, lines.columns());
        float[] values = new float[2 * lines.channels() * count];
        int first = Math.clamp(echo - count / 2, 0, lines.columns() - count);
        for (int coil = 0; coil < lines.channels(); coil++) {
            lines.readPart(coil, row, first, count, values, 2 * coil * count);
        }
        return values;
    }

    /** The lines nearest the centre, in their order in k-space and without the skipped ones. */
    public Stack centralLines(int most, Workspace workspace) {
        int[] acquired = train.acquiredLines();
        int count = Math.min(most, acquired.length);
        int centre = Math.abs(Arrays.binarySearch(acquired, train.lines() / 2));
        int first = Math.clamp(centre - count / 2, 0, acquired.length - count);
        Stack central = Stack.allocate(workspace, lines.channels(), count, lines.columns());
        for (int row = 0; row < lines.rows(); row++) {
            int place = Arrays.binarySearch(acquired, train.line(row)) - first;
            for (int coil = 0; coil < lines.channels() && place >= 0 && place < count; coil++) {
                lines.copyRow(coil, row, central, coil, place);
            }
        }
        return central;
    }

    /** All lines of a scan of one polarity, each in its place on the grid. */
    public static Echoes ofOnePolarity(KSpace source, Polarity polarity, Workspace workspace) {
        List<EchoTrain.Echo> echoes = IntStream.range(0, source.lines())
                .mapToObj(line -> new EchoTrain.Echo(line - source.lines() / 2, 0, 0, polarity, 0))
                .toList();
        return of(source, new EchoTrain(source.lines(), echoes), Trajectory.of(source.readout()), workspace);
    }
}
