package org.unghost.solver.phase;

import java.util.Arrays;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/**
 * The L1 norm of the root-sum-of-squares image of a fully sampled scan: a ghost spreads the same energy over more
 * pixels. It needs no calibration, and sees only the phase along the readout.
 */
final class SparsityCost implements PhaseCost {
    private final Lattice lattice;
    private final Columns columns;
    private final int groups;
    private final int pairs;

    /** For each column and set: the groups' energy, then for each pair {@code h < g} the sum of conj(z_h) z_g. */
    private final float[] products;

    private final float[] columnEnergies;
    private final double norm;

    SparsityCost(Measurements data, Stack folded, Workspace workspace) {
        lattice = data.lattice();
        columns = Columns.all(data.columns(), 1);
        groups = data.groups();
        pairs = groups * (groups - 1) / 2;
        products = workspace.floats(folded.pixels() * stride());
        float[] energies = folded.energyByPixel(workspace);
        columnEnergies = workspace.floats(columns.count());
        double sum = Double.MIN_NORMAL;
        for (int pixel = 0; pixel < energies.length; pixel++) {
            products[index(pixel % columns.count(), pixel / columns.count())] = energies[pixel];
            columnEnergies[pixel % columns.count()] += energies[pixel];
            sum += lattice.period() * Math.sqrt(energies[pixel]);
        }
        norm = sum;
        float[] first = workspace.floats(2 * columns.count());
        float[] second = workspace.floats(2 * columns.count());
        for (int g = 1, pair = 0; g < groups; g++) {
            for (int h = 0; h < g; h++, pair++) {
                for (int i = 0; i < data.coils() * lattice.sets(); i++) {
                    folded.readRow(h * data.coils() + i / lattice.sets(), i % lattice.sets(), first, 0);
                    folded.readRow(g * data.coils() + i / lattice.sets(), i % lattice.sets(), second, 0);
                    addProducts(first, second, i % lattice.sets(), pair);
                }
            }
        }
    }

    private void addProducts(float[] first, float[] second, int set, int pair) {
        for (int x = 0; x < columns.count(); x++) {
            int at = index(x, set) + 1 + 2 * pair;
            products[at] += first[2 * x] * second[2 * x] + first[2 * x + 1] * second[2 * x + 1];
            products[at + 1] += first[2 * x] * second[2 * x + 1] - first[2 * x + 1] * second[2 * x];
        }
    }

    private int stride() {
        return 1 + 2 * pairs;
    }

    private int index(int column, int set) {
        return (column * lattice.sets() + set) * stride();
    }

    @Override
    public Columns columns() {
        return columns;
    }

    @Override
    public double[] columnCosts(PhaseMaps phases) {
        return costs(phases, new PhaseMaps(groups));
    }

    @Override
    public double evaluate(PhaseMaps phases, PhaseMaps gradient) {
        gradient.clear();
        return Arrays.stream(costs(phases, gradient)).sum();
    }

    @Override
    public PhaseMetric metric(PhaseMaps phases) {
        return new PhaseMetric(new double[] {0}, columns, columnEnergies);
    }

    private double[] costs(PhaseMaps phases, PhaseMaps gradient) {
        double[] costs = new double[columns.count()];
        double[] turns = new double[2 * pairs];
        double[] slopes = new double[pairs];
        for (int column = 0; column < costs.length; column++) {
            double x = columns.position(column);
            for (int alias = 0; alias < lattice.period(); alias++) {
                for (int g = 1, pair = 0; g < groups; g++) {
                    for (int h = 0; h < g; h++, pair++) {
                        double angle = angle(phases, g, alias, x) - angle(phases, h, alias, x);
                        turns[2 * pair] = 2 * Math.cos(angle);
                        turns[2 * pair + 1] = 2 * Math.sin(angle);
                    }
                }
                costs[column] += sumDown(column, turns, slopes) / norm;
                for (int g = 1, pair = 0; g < groups; g++) {
                    for (int h = 0; h < g; h++, pair++) {
                        addSlope(gradient, g, slopes[pair] / norm, x);
                        addSlope(gradient, h, -slopes[pair] / norm, x);
                    }
                }
            }
        }
        return costs;
    }

    private double angle(PhaseMaps phases, int group, int alias, double x) {
        return lattice.foldAngle(group, alias) + phases.get(group, 0) + phases.get(group, 1) * x;
    }

    private static void addSlope(PhaseMaps gradient, int group, double slope, double x) {
        gradient.set(group, 0, gradient.get(group, 0) + slope);
        gradient.set(group, 1, gradient.get(group, 1) + slope * x);
    }

    /** Sums one alias's magnitudes down a column, and writes the derivative by each pair's angle. */
    private double sumDown(int column, double[] turns, double[] slopes) {
        Arrays.fill(slopes, 0);
        double sum = 0;
        for (int set = 0; set < lattice.sets(); set++) {
            int at = index(column, set);
            double energy = products[at];
            for (int i = 0; i < turns.length; i++) {
                energy += turns[i] * products[at + 1 + i];
            }
            // The products' rounding error bounds how dark a pixel can be known to be.
            double magnitude = Math.sqrt(Math.max(energy, 0) + 1e-6 * products[at] + Float.MIN_NORMAL);
            sum += magnitude;
            for (int pair = 0; pair < pairs; pair++) {
                int own = at + 1 + 2 * pair;
                slopes[pair] +=
                        (turns[2 * pair] * products[own + 1] - turns[2 * pair + 1] * products[own]) / (2 * magnitude);
            }
        }
        return sum;
    }
}
