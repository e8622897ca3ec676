package org.unghost.solver.phase;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.unghost.solver.calibration.NullSpace;
import org.unghost.solver.field.FieldRows;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Lattice;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.RowBatches;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.work.Workspace;

/**
 * The calibration cost of the best image that all groups can share, over the data's energy. Its derivative by a
 * group's phase at a pixel falls out of the solution: {@code 2 Im(t_g^H b_gj x_j)}.
 */
final class CalibratedCost implements PhaseCost {
    /** What to do with each batch once it is solved. */
    private interface Visitor {
        void visit(Worker worker, int site, int batch);
    }

    private final Measurements data;
    private final Lattice lattice;
    private final Sites sites;
    private final Workspace workspace;

    /** For each site and batch, what does not depend on the phases: the covariances, then the folded data. */
    private final MemorySegment store;

    private final int covarianceFloats;
    private final int batchFloats;
    private final double energy;

    CalibratedCost(Measurements data, Stack folded, NullSpace calibration, Sites sites, Workspace workspace) {
        this.data = data;
        this.sites = sites;
        this.workspace = workspace;
        lattice = data.lattice();
        int width = workspace.kernels().width();
        covarianceFloats = 2 * lattice.period() * data.coils() * data.coils() * width;
        batchFloats = covarianceFloats + 2 * folded.channels() * width;
        store = workspace.allocateFloats(index(sites.setCount(), 0));
        energy = Double.MIN_NORMAL + fillStore(folded, calibration);
    }

    private double fillStore(Stack folded, NullSpace calibration) {
        double[] energies = new double[sites.setCount()];
        try (Workspace scope = workspace.nested()) {
            FieldRows field = CoilCovariances.field(calibration, lattice, scope);
            Lanes[] harmonics = field.harmonics().atColumns(columns(), scope);
            scope.forEach(sites.setCount(), own -> {
                CoilCovariances covariances = new CoilCovariances(field, lattice, own);
                RowBatches row = new RowBatches(folded.channels(), data.coils(), folded.columns(), own);
                Lanes matrices = own.lanes(covarianceFloats / own.kernels().width());
                Lanes[] byAlias = matrices.split(lattice.period());
                Lanes pixel = own.lanes(2 * folded.channels());
                return site -> {
                    covariances.selectSet(sites.set(site));
                    row.read(folded, sites.set(site));
                    for (int batch = 0; batch < harmonics.length; batch++) {
                        covariances.write(harmonics[batch], byAlias);
                        matrices.save(store, index(site, batch));
                        row.gather(columns(), batch, pixel);
                        pixel.save(store, index(site, batch) + covarianceFloats);
                        energies[site] += pixel.dot(pixel);
                    }
                };
            });
        }
        return Arrays.stream(energies).sum();
    }

    private long index(int site, int batch) {
        return ((long) site * sites.columns().batches() + batch) * batchFloats;
    }

    @Override
    public Columns columns() {
        return sites.columns();
    }

    @Override
    public double[] columnCosts(PhaseMaps phases) {
        int width = workspace.kernels().width();
        double[][] bySite = new double[sites.setCount()][columns().batches() * width];
        solveAll(
                phases,
                (worker, site, batch) ->
                        worker.system.folded().addDots(worker.system.multiplier(), bySite[site], batch * width));
        double[] costs = new double[columns().count()];
        for (double[] part : bySite) {
            Arrays.setAll(costs, column -> costs[column] + part[column] / energy);
        }
        return costs;
    }

    @Override
    public double evaluate(PhaseMaps phases, PhaseMaps gradient) {
        double[] costs = new double[sites.setCount()];
        PhaseMaps[] gradients = new PhaseMaps[costs.length];
        Arrays.setAll(gradients, _ -> new PhaseMaps(data.groups()));
        solveAll(phases, (worker, site, batch) -> {
            costs[site] += worker.system.folded().dot(worker.system.multiplier());
            worker.addGradient(site, batch, gradients[site]);
        });
        gradient.clear();
        for (PhaseMaps part : gradients) {
            gradient.add(1 / energy, part);
        }
        return Arrays.stream(costs).sum() / energy;
    }

    @Override
    public PhaseMetric metric(PhaseMaps phases) {
        int aliases = lattice.period();
        double[] rows = new double[sites.setCount() * aliases];
        Arrays.setAll(rows, row -> SetPhases.position(lattice, sites.set(row / aliases), row % aliases));
        float[] power = workspace.floats(rows.length * columns().count());
        solveAll(phases, (worker, site, batch) -> {
            for (int alias = 0; alias < aliases; alias++) {
                Lanes image = worker.system.unfold(alias);
                Arrays.fill(worker.sums, 0);
                image.addDots(image, worker.sums, 0);
                int first = (site * aliases + alias) * columns().count() + batch * image.width();
                for (int lane = 0; lane < columns().countIn(batch); lane++) {
                    power[first + lane] = (float) worker.sums[lane];
                }
            }
        });
        return new PhaseMetric(rows, columns(), power);
    }

    private void solveAll(PhaseMaps phases, Visitor visitor) {
        workspace.forEach(sites.setCount(), own -> {
            Worker worker = new Worker(own);
            return site -> {
                worker.phases.selectSet(phases, sites.set(site));
                for (int batch = 0; batch < columns().batches(); batch++) {
                    worker.system.covariances().load(store, index(site, batch));
                    worker.system.folded().load(store, index(site, batch) + covarianceFloats);
                    worker.phases.write(batch, worker.system);
                    worker.system.solve();
                    visitor.visit(worker, site, batch);
                }
            };
        });
    }

    /** One thread's tiles. */
    private final class Worker {
        final SharedImageSystem system;
        final SetPhases phases = new SetPhases(lattice, columns());
        final double[] sums;
        private final Lanes[] multiplierParts;
        private final Lanes[] turned;
        private final double[] moments = new double[PhaseMaps.DEGREE + 1];

        Worker(Workspace own) {
            system = new SharedImageSystem(data.coils(), data.groups(), lattice.period(), own);
            sums = new double[own.kernels().width()];
            multiplierParts = system.multiplier().split(2 * data.groups());
            turned = own.lanes(2 * data.coils()).split(2);
        }

        void addGradient(int site, int batch, PhaseMaps gradient) {
            for (int alias = 0; alias < lattice.period(); alias++) {
                system.unfold(alias);
                for (int group = 1; group < data.groups(); group++) {
                    system.turn(alias, group, turned[0], turned[1]);
                    turned[0].negate();
                    Arrays.fill(sums, 0);
                    multiplierParts[2 * group].addDots(turned[1], sums, 0);
                    multiplierParts[2 * group + 1].addDots(turned[0], sums, 0);
                    Arrays.fill(moments, 0);
                    for (int lane = 0; lane < sums.length; lane++) {
                        PhaseMaps.addMoments(2 * sums[lane], columns().position(batch * sums.length + lane), moments);
                    }
                    gradient.addRow(group, SetPhases.position(lattice, sites.set(site), alias), moments);
                }
            }
        }
    }
}
