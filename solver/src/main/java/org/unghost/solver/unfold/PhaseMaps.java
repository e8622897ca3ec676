package org.unghost.solver.unfold;

import static org.unghost.solver.unfold.PhaseBasis.SIZE;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unghost.solver.model.LinearPhase;

/**
 * The smooth phase of every band and group, as sums over the {@link PhaseBasis}. A group's phase is its shot's plus its
 * polarity's. The first shot's forward lines are the reference, so map 0 is free to hold the reversed lines' phase.
 */
public final class PhaseMaps {
    public static final int POLARITY = 0;

    private final int bands;
    private final int shots;
    private final double[] coefficients;

    /** The highest order that has been written to. */
    private int order;

    private @Nullable RoughPhases rough;

    /** No phase at all. */
    public PhaseMaps(int bands, int shots) {
        this.bands = bands;
        this.shots = shots;
        coefficients = new double[bands * shots * SIZE * SIZE];
    }

    /** One band's, from each group's line. */
    public static PhaseMaps ofLines(List<LinearPhase> groups) {
        PhaseMaps phases = new PhaseMaps(1, groups.size() / 2);
        for (int map = 0; map < phases.shots; map++) {
            phases.addLine(0, map, groups.get(map == POLARITY ? 1 : 2 * map));
        }
        return phases;
    }

    public PhaseMaps copy() {
        PhaseMaps copy = new PhaseMaps(bands, shots);
        copy.add(1, this);
        copy.rough = rough;
        return copy;
    }

    public int bands() {
        return bands;
    }

    /** Also the number of maps in a band. */
    public int shots() {
        return shots;
    }

    public int order() {
        return order;
    }

    /** Whether they are constants and slopes along the readout alone. */
    public boolean isStraight() {
        for (int i = 0; i < coefficients.length; i++) {
            if (i % (SIZE * SIZE) > 1 && coefficients[i] != 0) {
                return false;
            }
        }
        return rough == null;
    }

    /** Whether a map is a part of a group's phase. */
    public static boolean acts(int map, int group) {
        return map == POLARITY ? group % 2 == 1 : group / 2 == map;
    }

    /** The part of the shots' phases that is given pixel by pixel, and that the sums add to. */
    public @Nullable RoughPhases rough() {
        return rough;
    }

    /** The polarity's phase alone, with the shots' replaced. */
    public PhaseMaps withShots(@Nullable RoughPhases shotPhases) {
        PhaseMaps other = new PhaseMaps(bands, shots);
        for (int band = 0; band < bands; band++) {
            other.copyMap(this, band, POLARITY);
        }
        other.rough = shotPhases;
        return other;
    }

    /** The shots' phases, with the polarity's phase of another. */
    public PhaseMaps withPolarityOf(PhaseMaps source) {
        PhaseMaps other = copy();
        for (int band = 0; band < bands; band++) {
            other.copyMap(source, band, POLARITY);
        }
        return other;
    }

    private void copyMap(PhaseMaps source, int band, int map) {
        int at = index(band, map, 0, 0);
        System.arraycopy(source.coefficients, at, coefficients, at, SIZE * SIZE);
        for (int i = 0; i < SIZE * SIZE; i++) {
            order = coefficients[at + i] == 0 ? order : Math.max(order, Math.max(i / SIZE, i % SIZE));
        }
    }

    /** A group's constant and slope along the readout. */
    public LinearPhase line(int band, int group) {
        double offset = 0;
        double slope = 0;
        for (int map = 0; map < shots; map++) {
            offset += acts(map, group) ? coefficients[index(band, map, 0, 0)] : 0;
            slope += acts(map, group) ? coefficients[index(band, map, 0, 1)] : 0;
        }
        return new LinearPhase(Math.IEEEremainder(offset, 2 * Math.PI), slope / Math.PI);
    }

    /** Every group's {@link #line}. */
    public List<LinearPhase> lines(int band) {
        return IntStream.range(0, 2 * shots)
                .mapToObj(group -> line(band, group))
                .toList();
    }

    public void addLine(int band, int map, LinearPhase line) {
        add(band, map, new PhaseBasis.Term(0, 0), line.offset());
        add(band, map, new PhaseBasis.Term(0, 1), Math.PI * line.echoShift());
    }

    public double get(int band, int map, PhaseBasis.Term term) {
        return coefficients[index(band, map, term.y(), term.x())];
    }

    public void add(int band, int map, PhaseBasis.Term term, double value) {
        coefficients[index(band, map, term.y(), term.x())] += value;
        order = Math.max(order, Math.max(term.y(), term.x()));
    }

    /** Its sums less another's, without rough phases. */
    public PhaseMaps minus(PhaseMaps other) {
        PhaseMaps difference = new PhaseMaps(bands, shots);
        difference.add(1, this);
        difference.add(-1, other);
        return difference;
    }

    /** Adds another's sums, but not its rough phases. */
    public void add(double factor, PhaseMaps other) {
        addScaled(factor, other.coefficients, 0, coefficients, 0, coefficients.length);
        order = Math.max(order, other.order);
    }

    /** Writes a map's coefficients along the readout, in a row at which the basis has these values. */
    void alongRow(int band, int map, double[] basis, double[] row) {
        Arrays.fill(row, 0);
        for (int y = 0; y <= order; y++) {
            addScaled(basis[y], coefficients, index(band, map, y, 0), row, 0, order + 1);
        }
    }

    /** Adds to every map that is a part of a group's phase. The terms lie as {@code [x][y]}, so many along each axis. */
    public void addToMapsOf(int band, int group, float[] terms, int first, int size) {
        for (int map = 0; map < shots; map++) {
            for (int y = 0; y < size && acts(map, group); y++) {
                int at = index(band, map, y, 0);
                for (int x = 0; x < size; x++) {
                    coefficients[at + x] += terms[first + x * size + y];
                }
            }
        }
    }

    private int index(int band, int map, int y, int x) {
        return ((band * shots + map) * SIZE + y) * SIZE + x;
    }

    private static void addScaled(double factor, double[] terms, int from, double[] sums, int to, int count) {
        for (int i = 0; i != count; i++) {
            sums[to + i] += factor * terms[from + i];
        }
    }
}
