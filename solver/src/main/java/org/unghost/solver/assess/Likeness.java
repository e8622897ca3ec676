package org.unghost.solver.assess;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.numeric.Complex;
import org.unghost.solver.prepare.Echoes;

/** The centre of a frame's k-space, by which later frames are known to show the same object in the same place. */
public final class Likeness {
    private static final int LINES = 8;

    /** The share of the energy by which frames may differ: about that of a move by a hundredth of the field of view. */
    static final double ALIKE = 0.02;

    /** A frame with less than this share of another's energy may be diffusion weighted. A dummy scan is not as bright. */
    private static final double FAINT = 0.2;

    private final EchoTrain train;
    private final int echo;
    private final int[] rows;
    private final float[][] centre;
    private final double energy;
    private final double scale;

    /** Of raw lines, which {@code scale} would restore, and whose echo lies at a sample. */
    public Likeness(Echoes frame, double scale, int echo) {
        this.echo = echo;
        this.scale = scale;
        train = frame.train();
        rows = nearestCentre(train, Math.min(train.rows(), Math.max(LINES, train.groups())));
        centre = IntStream.of(rows).mapToObj(row -> frame.around(row, echo)).toArray(float[][]::new);
        energy = Stream.of(centre)
                .mapToDouble(line -> Complex.inner(line, line).re())
                .sum();
    }

    private static int[] nearestCentre(EchoTrain train, int count) {
        int[] byDistance = new int[train.rows()];
        Arrays.setAll(byDistance, row -> Math.abs(train.frequency(row)) * train.rows() + row);
        Arrays.sort(byDistance);
        int[] rows = new int[count];
        Arrays.setAll(rows, i -> byDistance[i] % train.rows());
        return rows;
    }

    /** Whether another frame is sampled as this one is, which the comparisons need. */
    public boolean isComparable(Likeness other) {
        return other.centre[0].length == centre[0].length && other.train.equals(train);
    }

    /** Whether another frame has this one's lines, each read the other way. */
    public boolean isSwapped(Likeness other) {
        return other.train.groups() == train.groups()
                && Arrays.equals(other.train.acquiredLines(), train.acquiredLines())
                && other.train.line(other.train.firstRow(1)) == train.line(0);
    }

    /** Whether another frame is far weaker than this one. */
    public boolean outshines(Likeness other) {
        return other.energy * other.scale * other.scale < FAINT * energy * scale * scale;
    }

    /**
     * Whether a frame's lines are this one's, but for a factor in each group.
     *
     * @param wherever allows each line a phase of its own, and so any move along the phase encoding
     */
    public boolean resembles(Echoes frame, boolean wherever) {
        Complex[] sums = new Complex[Math.max(rows.length, train.groups())];
        Arrays.fill(sums, Complex.ZERO);
        double theirEnergy = 0;
        for (int i = 0; i < rows.length; i++) {
            float[] theirs = frame.around(rows[i], echo);
            int part = wherever ? i : train.echo(rows[i]).group();
            sums[part] = sums[part].plus(Complex.inner(theirs, centre[i]));
            theirEnergy += Complex.inner(theirs, theirs).re();
        }
        double shared = Stream.of(sums).mapToDouble(Complex::magnitude).sum();
        return shared * shared >= (1 - ALIKE) * energy * theirEnergy;
    }
}
