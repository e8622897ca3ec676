package org.unghost.solver.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.unghost.solver.grid.Columns;
import org.unghost.solver.grid.Median;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.Projection;
import org.unghost.solver.unfold.SetDirections;
import org.unghost.solver.unfold.SetSystem;

/**
 * How badly a choice of phases explains the data: what the best shared image leaves of each set, c. The sets' errors
 * differ widely where a calibration fits only in part, so the cost is the mean of {@code log(1 + c / knee)}, and a few
 * sets cannot bend the phases to suit them. The derivative of c by a group's phase at a pixel falls out of the
 * solution: {@code 2 Im(residual^H b m)}.
 */
public final class CoilResidual implements Objective {
    /** The knee over the sets' mean error. */
    private static final double KNEE = 0.1;

    /** So many factors share a logarithm, and their product stays in range. */
    private static final int RUN = 6;

    /** What a thread does with each batch once it is solved. */
    private interface Visitor {
        void visit(SetSystem system, int site, int batch);

        default void finish(int site) {}
    }

    private final Projection projection;
    private final Aliasing aliasing;
    private final Sites sites;
    private final int directions;
    private final Columns columns;
    private final Workspace workspace;

    /** {@code [site][column]}, from the last pass. */
    private final float[] errors;

    private double knee = 1;

    CoilResidual(Projection projection, Sites sites, Workspace workspace) {
        this(projection, sites, projection.model().directions(), workspace);
    }

    private CoilResidual(Projection projection, Sites sites, int directions, Workspace workspace) {
        this.directions = directions;
        this.projection = projection;
        this.sites = sites;
        this.workspace = workspace;
        aliasing = projection.aliasing();
        columns = aliasing.batches(workspace);
        errors = workspace.floats(sites.count() * columns.count());
    }

    /** The mean of c with each pixel's first direction alone, in a sample of the sets. */
    public static double besideFirstDirection(Projection projection, PhaseMaps phases, Workspace workspace) {
        return inFewSets(projection, 1, workspace).errorOf(phases);
    }

    /**
     * The same with one direction for each place that a pixel shows. The others only say how its coils vary, which moves the
     * phases little and triples the time.
     */
    CoilResidual inLeadingHalf() {
        return new CoilResidual(projection, sites, Math.ceilDiv(directions, 2), workspace);
    }

    /** With so many of the leading directions. */
    static CoilResidual inFewSets(Projection projection, int directions, Workspace workspace) {
        return new CoilResidual(projection, Sites.few(projection.aliasing()), directions, workspace);
    }

    /** The mean of c that noise of unit variance would give. The errors are those of these phases afterwards. */
    double errorOfNoise(PhaseMaps phases) {
        double[] taken = new double[sites.count()];
        solveAll(
                phases,
                _ -> (system, site, batch) ->
                        taken[site] += Arrays.stream(system.freedomTaken(), 0, columns.countIn(batch))
                                .sum());
        return sites.groups() * projection.model().coils()
                - Arrays.stream(taken).sum() / errors.length;
    }

    @Override
    public double scale() {
        return knee;
    }

    @Override
    public CoilResidual atScale(double scale) {
        knee = scale;
        return this;
    }

    /** The mean of c. */
    @Override
    public double misfit() {
        double sum = 0;
        for (float error : errors) {
            sum += error;
        }
        return sum / errors.length;
    }

    @Override
    public double floor() {
        return Median.ranked(errors.clone(), errors.length, errors.length / 10);
    }

    @Override
    public double chanceGain() {
        return 0.5 / projection.freedom(sites.groups()) / errors.length;
    }

    double lastValue() {
        double sum = 0;
        for (int first = 0; first < errors.length; first += RUN) {
            double product = 1;
            for (int i = first; i < Math.min(first + RUN, errors.length); i++) {
                product *= 1 + errors[i] / knee;
            }
            sum += Math.log(product);
        }
        return sum / errors.length;
    }

    /** The mean of c. */
    double errorOf(PhaseMaps phases) {
        solveAll(phases, _ -> (_, _, _) -> {});
        return misfit();
    }

    /** Sums of c itself: a search has no phases yet by which to set the knee. */
    @Override
    public double[] byColumn(PhaseMaps phases) {
        solveAll(phases, _ -> (_, _, _) -> {});
        double[] sums = new double[columns.count()];
        for (int i = 0; i < errors.length; i++) {
            sums[i % sums.length] += errors[i];
        }
        return sums;
    }

    @Override
    public double evaluate(PhaseMaps phases, int order, PhaseMaps gradient) {
        try (Workspace scope = workspace.nested()) {
            PhaseSlopes slopes = new PhaseSlopes(aliasing, sites, order, scope);
            solveAll(phases, own -> new Slopes(slopes.new Writer(own), own));
            slopes.addTo(gradient);
        }
        return lastValue();
    }

    @Override
    public double evaluate(PhaseMaps phases, Stack slopes) {
        solveAll(phases, own -> new Residuals(slopes, own));
        return lastValue();
    }

    @Override
    public SignalWeights settle(PhaseMaps phases) {
        int aliases = aliasing.aliases();
        float[] power = workspace.floats(errors.length * aliases);
        solveAll(phases, own -> new Powers(power, own));
        knee = KNEE * misfit() + Float.MIN_NORMAL;
        discount(power, aliases);
        return new SignalWeights(aliasing, sites, power);
    }

    /** A set that fits badly has little say. */
    private void discount(float[] power, int aliases) {
        int count = columns.count();
        for (int row = 0; row < sites.count() * aliases; row++) {
            discount(power, row * count, row / aliases * count, count);
        }
    }

    private void discount(float[] power, int first, int firstError, int count) {
        for (int x = 0; x < count; x++) {
            power[first + x] /= (float) (1 + errors[firstError + x] / knee);
        }
    }

    private void solveAll(PhaseMaps phases, Function<Workspace, Visitor> visitors) {
        workspace.forEach(sites.count(), own -> {
            SetSystem system = new SetSystem(projection, phases, sites.groups(), directions, own);
            Visitor visitor = visitors.apply(own);
            return site -> {
                system.selectSet(sites.set(site));
                for (int batch = 0; batch < columns.batches(); batch++) {
                    system.prepare(batch);
                    system.apply();
                    keepErrors(system.cost(), errorIndex(site, batch), columns.countIn(batch));
                    visitor.visit(system, site, batch);
                }
                visitor.finish(site);
            };
        });
    }

    private void keepErrors(Lanes cost, int first, int count) {
        float[] values = cost.data();
        for (int lane = 0, at = cost.at(0); lane < count; lane++) {
            errors[first + lane] = Math.max(0, values[at + lane]);
        }
    }

    private int errorIndex(int site, int batch) {
        return site * columns.count() + columns.column(batch, 0);
    }

    /** Writes each lane's derivative of the cost by c, twice. */
    private void weigh(int site, int batch, Lanes weight) {
        weight.fill(0, 1, 0);
        float[] values = weight.data();
        int at = weight.at(0);
        int first = errorIndex(site, batch);
        double factor = 2.0 / errors.length;
        for (int lane = 0, count = columns.countIn(batch); lane < count; lane++) {
            values[at + lane] = (float) (factor / (knee + errors[first + lane]));
        }
    }

    /** Writes each pixel's energy, over its directions, as {@code [site][alias][column]}. */
    private final class Powers implements Visitor {
        private final ComplexKernels kernels;
        private final float[] power;
        private final Lanes entries;
        private final ComplexTile sums;

        Powers(float[] power, Workspace own) {
            this.power = power;
            kernels = own.kernels().complex();
            entries = own.lanes(2 * aliasing.aliases());
            sums = ComplexTile.ofSplitParts(entries, 1, aliasing.aliases());
        }

        @Override
        public void visit(SetSystem system, int site, int batch) {
            int aliases = aliasing.aliases();
            for (int k = 0; k < directions; k++) {
                ComplexTile run = system.solution().columns(k * aliases, aliases);
                kernels.multiply(1, run, run.conjugate(), Math.min(k, 1), sums);
            }
            for (int alias = 0; alias < aliases; alias++) {
                int first = (site * aliases + alias) * columns.count() + columns.column(batch, 0);
                System.arraycopy(entries.data(), entries.at(alias), power, first, columns.countIn(batch));
            }
        }
    }

    /** Finds the derivatives by the data, which are its weighted residual. */
    private final class Residuals implements Visitor {
        private final Kernels kernels;
        private final SetDirections vectors;
        private final ComplexTile vectorsByCoil;
        private final SetRows rows;
        private final Lanes entries;
        private final ComplexTile residual;
        private final ComplexTile fitted;
        private final Lanes weight;
        private final ComplexTile weights;

        Residuals(Stack slopes, Workspace own) {
            kernels = own.kernels();
            vectors = new SetDirections(projection.model(), directions, own);
            vectorsByCoil = vectors.vectors().transposed();
            rows = new SetRows(slopes, own);
            entries = projection.data().newTile(own);
            residual = projection.data().view(entries);
            fitted = own.complex(residual.rows(), residual.columns());
            weight = own.lanes(2);
            weights = ComplexTile.of(weight, 1, 1).repeated(residual.rows(), residual.columns());
        }

        @Override
        public void visit(SetSystem system, int site, int batch) {
            system.turn();
            vectors.load(sites.set(site), batch);
            projection.data().tiles().load(sites.set(site), batch, entries);
            kernels.complex().product(system.turned(), vectorsByCoil, fitted);
            kernels.complex().add(-1, fitted, 1, residual);
            weigh(site, batch, weight);
            kernels.complex().multiply(residual, weights, residual);
            rows.scatter(batch, residual);
        }

        @Override
        public void finish(int site) {
            rows.write(sites.set(site));
        }
    }

    /** Finds the derivatives by each group's phase. */
    private final class Slopes implements Visitor {
        private final ComplexKernels kernels;
        private final PhaseSlopes.Writer writer;
        private final Lanes weight;
        private final List<ComplexTile> residuals = new ArrayList<>();
        private final List<ComplexTile> turned = new ArrayList<>();

        Slopes(PhaseSlopes.Writer writer, Workspace own) {
            this.writer = writer;
            kernels = own.kernels().complex();
            weight = own.lanes(1);
        }

        @Override
        public void visit(SetSystem system, int site, int batch) {
            int aliases = aliasing.aliases();
            for (int first = turned.size() * aliases; first < system.turned().columns(); first += aliases) {
                residuals.add(system.residual().columns(first, aliases).conjugate());
                turned.add(system.turned().columns(first, aliases));
            }
            system.findResidual();
            for (int k = 0; k < turned.size(); k++) {
                kernels.multiply(1, residuals.get(k), turned.get(k), Math.min(k, 1), writer.products());
            }
            weigh(site, batch, weight);
            writer.take(site, batch, weight);
        }
    }
}
