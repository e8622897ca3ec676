package org.unghost.solver.estimate;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unghost.bindings.Blas;
import org.unghost.solver.grid.SetRows;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.kernel.ComplexKernels;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;
import org.unghost.solver.unfold.Aliasing;
import org.unghost.solver.unfold.FoldedSets;
import org.unghost.solver.unfold.PhaseBasis;
import org.unghost.solver.unfold.PhaseMaps;
import org.unghost.solver.unfold.SetInverse;

/**
 * The {@link ImageTerm}s of the image that a choice of phases makes of a fully sampled scan. It needs no calibration, which
 * could hold the ghost itself, and no more than one coil.
 *
 * <p>With x the {@link SetInverse}'s pixels, u the measures' slopes divided by the same matrix, and r the residual, the
 * derivative by a group's phase at a pixel is {@code 2 Im(b (conj(B u) x - conj(r) u))}, summed over the coils.
 */
final class ImagePrior implements Objective {
    /** What a radian of a curved term costs, in pixels. It decides only where the image shows nothing. */
    private static final double STIFFNESS = 0.1;

    /** Keeps an empty slice from dividing by zero. */
    private static final double EMPTY = 1e-30;

    /** The trust in the air rises between these shares of pixels that are black. */
    private static final double LITTLE_AIR = 0.03;

    private static final double AMPLE_AIR = 0.08;

    private final FoldedSets data;
    private final Aliasing aliasing;
    private final Sites sites;
    private final Workspace workspace;
    private double trustInAir;
    private double lastValue;

    ImagePrior(FoldedSets data, Workspace workspace) {
        this.data = data;
        this.workspace = workspace;
        aliasing = data.aliasing();
        sites = Sites.all(aliasing);
    }

    FoldedSets data() {
        return data;
    }

    /** That of a pixel in all coils, whatever the phases. */
    double meanEnergy() {
        return data.meanEnergy() / aliasing.aliases() / aliasing.aliases() + EMPTY;
    }

    @Override
    public SignalWeights settle(PhaseMaps phases) {
        try (Workspace scope = workspace.nested()) {
            float[] energy = SetInverse.images(data, phases, scope).energyByPixel(scope);
            double black = ImageTerm.AIR.low() * meanEnergy();
            double air = (double) IntStream.range(0, energy.length)
                            .filter(i -> energy[i] < black)
                            .count()
                    / energy.length;
            trustInAir = Math.clamp((air - LITTLE_AIR) / (AMPLE_AIR - LITTLE_AIR), 0, 1);
            float[] power = workspace.floats(energy.length);
            int columns = aliasing.columns();
            for (int row = 0; row < aliasing.rows(); row++) {
                int source = aliasing.row(row / aliasing.aliases(), row % aliasing.aliases());
                System.arraycopy(energy, source * columns, power, row * columns, columns);
            }
            return new SignalWeights(aliasing, sites, power);
        }
    }

    @Override
    public double scale() {
        return trustInAir;
    }

    @Override
    public ImagePrior atScale(double scale) {
        trustInAir = scale;
        return this;
    }

    @Override
    public double misfit() {
        return Math.exp(lastValue);
    }

    @Override
    public double floor() {
        return 0;
    }

    @Override
    public double chanceGain() {
        return 0;
    }

    @Override
    public double[] byColumn(PhaseMaps phases) {
        try (Workspace scope = workspace.nested()) {
            return measure(SetInverse.images(data, phases, scope), null, scope);
        }
    }

    /** The same for the images of straight lines, in any scale. */
    double[] byColumn(Stack images, Workspace scope) {
        Blas.scale((float) Math.sqrt(meanEnergy() * images.pixels() / (images.energy() + EMPTY)), images.data());
        return measure(images, null, scope);
    }

    private double[] measure(Stack images, @Nullable Stack slopes, Workspace scope) {
        double[] costs = new double[aliasing.columns()];
        ImageTerm.EDGES_DOWN.add(1, images, meanEnergy(), costs, slopes, scope);
        if (trustInAir > 0) {
            ImageTerm.AIR.add(trustInAir, images, meanEnergy(), costs, slopes, scope);
        }
        if (slopes != null) {
            ImageTerm.EDGES_ACROSS.add(1, images, meanEnergy(), costs, slopes, scope);
        }
        return costs;
    }

    @Override
    public double evaluate(PhaseMaps phases, int order, PhaseMaps gradient) {
        try (Workspace scope = workspace.nested()) {
            Stack images = SetInverse.images(data, phases, scope);
            Stack slopes = Stack.allocate(scope, images.channels(), images.rows(), images.columns());
            lastValue = Arrays.stream(measure(images, slopes, scope)).sum();
            PhaseSlopes byPhase = new PhaseSlopes(aliasing, sites, order, scope);
            scope.forEach(aliasing.sets(), own -> slopeWriter(phases, slopes, byPhase.new Writer(own), own));
            byPhase.addTo(gradient);
            return lastValue + bending(phases, order, gradient);
        }
    }

    @Override
    public double evaluate(PhaseMaps phases, Stack byData) {
        try (Workspace scope = workspace.nested()) {
            Stack images = SetInverse.images(data, phases, scope);
            Stack slopes = Stack.allocate(scope, images.channels(), images.rows(), images.columns());
            lastValue = Arrays.stream(measure(images, slopes, scope)).sum();
            SetInverse.adjoint(data, phases, slopes, byData, scope);
            Blas.scale(2, byData.data());
            return lastValue;
        }
    }

    private IntConsumer slopeWriter(PhaseMaps phases, Stack slopes, PhaseSlopes.Writer writer, Workspace own) {
        ComplexKernels kernels = own.kernels().complex();
        int batches = aliasing.batches(own).batches();
        SetInverse inverse = new SetInverse(data, phases, own);
        SetRows rows = aliasing.rowsOf(slopes, own);
        SetInverse.Pixels x = new SetInverse.Pixels(data, own);
        SetInverse.Pixels u = new SetInverse.Pixels(data, own);
        ComplexTile folded = own.complex(aliasing.groups(), data.coils());
        ComplexTile foldedConjugate = folded.conjugate();
        ComplexTile correction = own.complex(aliasing.groups(), aliasing.aliases());
        Lanes two = own.lanes(1);
        two.fill(0, 1, 2);
        return set -> {
            inverse.selectSet(set);
            rows.read(set);
            for (int batch = 0; batch < batches; batch++) {
                inverse.unfold(batch, x);
                rows.gather(batch, u.tile());
                inverse.divide(u);
                inverse.fold(u, folded);
                kernels.product(foldedConjugate, x.tile(), writer.products());
                inverse.fold(x, folded);
                kernels.add(-1, inverse.folded(), 1, folded);
                kernels.product(foldedConjugate, u.tile(), correction);
                kernels.add(1, correction, 1, writer.products());
                kernels.multiply(writer.products(), inverse.factors(), writer.products());
                writer.take(set, batch, two);
            }
        };
    }

    private double bending(PhaseMaps phases, int order, PhaseMaps gradient) {
        double sum = 0;
        for (PhaseBasis.Term term : PhaseBasis.terms(order)) {
            int degree = term.y() == 0 && term.x() <= 1 ? 0 : term.y() + term.x();
            double stiffness = STIFFNESS * Math.pow(degree, 4) / aliasing.rows() / aliasing.columns();
            for (int map = 0; map < phases.shots(); map++) {
                double coefficient = phases.get(0, map, term);
                sum += stiffness * coefficient * coefficient;
                gradient.add(0, map, term, 2 * stiffness * coefficient);
            }
        }
        return sum;
    }
}
