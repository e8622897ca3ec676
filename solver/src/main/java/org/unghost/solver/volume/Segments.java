package org.unghost.solver.volume;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unghost.Method;
import org.unghost.Polarity;
import org.unghost.Readout;
import org.unghost.Settings;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Plan;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.model.Trajectory;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Workspace;

/**
 * Takes the ghost out of a group with many segments, and leaves the lines of one train. With S segments a set has S times
 * the pixels, and a direct solution takes S cubed times as long. But S neighbouring lines then share their polarity, and a
 * smooth phase p reaches only a few lines. So a {@link SegmentFit} converges in a step or two.
 */
public final class Segments {
    /** Sets of up to so many pixels are solved directly. */
    private static final int MOST_ALIASES = 32;

    /** With fewer, a phase reaches through a whole run of lines. */
    private static final int LEAST_SEGMENTS = 3;

    /** In radians and samples: a frame whose line lies further from the last one's starts afresh. */
    private static final double JUMP = 0.5;

    private final Settings settings;
    private final List<Coils> bands;
    private final List<Double> shifts;
    private final Workspace memory;
    private @Nullable BandEncoding encoding;
    private LinearPhase line = new LinearPhase(0, 0);
    private @Nullable SegmentPhase phase;

    /** For calibrated bands in one set of virtual coils. What carries over lives in {@code owner}. */
    public Segments(Settings settings, List<Coils> bands, List<Double> shifts, Workspace owner) {
        this.settings = settings;
        this.bands = bands;
        this.shifts = shifts;
        memory = owner.part();
    }

    /** Whether a slab's group with so many calibrated bands and coils goes this way. */
    public static boolean areMerged(Settings settings, EchoTrain train, int bands, int coils) {
        return train.freeShots() == 1
                && train.groups() >= 2 * LEAST_SEGMENTS
                && train.groups() * train.acceleration() * bands > MOST_ALIASES
                && coils > Coils.FEW
                && (settings.method() == Method.AC_LORAKS || settings.method() == Method.SMOOTH_PHASE);
    }

    /** The train that is left. */
    public static EchoTrain merged(EchoTrain given) {
        return SegmentOrder.of(given).merged();
    }

    /** From raw lines, which it overwrites, to Cartesian ones. */
    public Echoes merge(Echoes raw, Workspace workspace) {
        double scale = raw.clean("the scan", settings.repairSpikes(), workspace).scale();
        Stack lines = merge(raw.inImageColumns(workspace).lines(), SegmentOrder.of(raw.train()), workspace);
        Fourier.alongReadout(lines, Direction.FORWARD, workspace);
        Blas.scale((float) scale, lines.data());
        return new Echoes(lines, merged(raw.train()), Trajectory.of(Readout.cartesian(lines.columns())), raw.noise());
    }

    /** The same in image columns. */
    Stack merge(Stack lines, SegmentOrder order, Workspace workspace) {
        if (!(lines.energy() > 0)) {
            return order.align(lines, line, workspace);
        }
        BandEncoding coils = encoding(lines, order.merged(), workspace);
        Plan plan = coils.plan();
        try (Workspace scope = workspace.nested()) {
            Stack virtual = Stack.unwritten(scope, plan.modelledCoils(), lines.rows(), lines.columns());
            plan.basis().toVirtual(lines, virtual, scope);
            LinearPhase own = lineOf(order.align(virtual, new LinearPhase(0, 0), scope), order, coils, scope);
            if (phase == null
                    || Math.hypot(own.minus(line).offset(), own.minus(line).echoShift()) > JUMP) {
                line = own;
                phase = new SegmentPhase(bands.size());
            }
            Stack change = new SegmentFit(order.align(virtual, line, scope), order, coils, phase, scope).change(scope);
            Stack physical = Stack.unwritten(scope, lines.channels(), lines.rows(), lines.columns());
            plan.basis().toPhysical(change, physical, scope);
            Stack merged = order.align(lines, line, workspace);
            Blas.addScaled(1, physical.data(), merged.data());
            return merged;
        }
    }

    /** What was taken out of the last frame's reversed lines before the curved phase. */
    LinearPhase line() {
        return line;
    }

    private BandEncoding encoding(Stack lines, EchoTrain train, Workspace workspace) {
        if (encoding == null
                || !encoding.plan().lattice().train().equals(train)
                || encoding.plan().columns() != lines.columns()) {
            memory.close();
            Echoes form = new Echoes(lines, train, Trajectory.of(Readout.cartesian(lines.columns())), null);
            encoding = new BandEncoding(
                    Plan.of(settings, form, shifts, bands, List.of(), LineTerms.NONE, memory, workspace), memory);
        }
        return encoding;
    }

    /** What the coils reject of either polarity alone cancels, once the two are in phase. */
    private static LinearPhase lineOf(Stack lines, SegmentOrder order, BandEncoding coils, Workspace scope) {
        Stack forward = coils.reject(order.only(Polarity.FORWARD, lines, scope), scope);
        Blas.scale(-1, forward.data());
        return LinearPhase.between(forward, coils.reject(order.only(Polarity.REVERSE, lines, scope), scope), scope);
    }
}
