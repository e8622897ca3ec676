package org.unghost.solver.volume;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unghost.Settings;
import org.unghost.bindings.Blas;
import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.calibration.Coils;
import org.unghost.solver.estimate.Alignment;
import org.unghost.solver.estimate.Detail;
import org.unghost.solver.estimate.Estimator;
import org.unghost.solver.estimate.Evidence;
import org.unghost.solver.estimate.LineCost;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Plan;
import org.unghost.solver.method.Projections;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.model.LinearPhase;
import org.unghost.solver.model.Measurements;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Workspace;

/** One group's part in a {@link ShotSurvey}: its coils and its polarity's phase, by which it prices its lines. */
final class Witness {
    private final Settings settings;
    private final ShotSurvey.Group group;
    private final Workspace coilsMemory;
    private final Workspace modelMemory;
    private List<Coils> bands = List.of();
    private @Nullable Model model;
    private @Nullable Segments segments;
    private List<Alignment> ballots = List.of();

    /** With the order of its lines, where its segments are merged. */
    private record Model(Plan plan, Projections projections, Estimator estimator, Optional<SegmentOrder> order) {}

    /** What carries over lives in {@code owner}. */
    Witness(Settings settings, ShotSurvey.Group group, Workspace owner) {
        this.settings = settings;
        this.group = group;
        coilsMemory = owner.part();
        modelMemory = owner.part();
    }

    /** Searches afresh. Without a calibration it makes one of these lines, which are in image columns. */
    void start(Echoes given, Workspace workspace) {
        model = null;
        ballots = List.of();
        modelMemory.close();
        if (segments == null) {
            group.bands().forEach(coils -> coils.require(given.lines().channels()));
            bands = Coils.inOneBasis(group.bands(), coilsMemory);
            segments = new Segments(settings, bands, group.shifts(), coilsMemory);
        }
        try (Workspace scope = workspace.nested()) {
            Optional<SegmentOrder> order = Optional.of(given.train())
                    .filter(train -> Segments.areMerged(
                            settings, train, bands.size(), given.lines().channels()))
                    .map(SegmentOrder::of);
            Echoes lines = new Echoes(
                    merged(order, given.lines(), scope),
                    order.map(SegmentOrder::merged).orElse(given.train()),
                    given.trajectory(),
                    given.noise());
            Echoes raw = lines.copy(scope);
            Fourier.alongReadout(raw.lines(), Direction.FORWARD, scope);
            if (!(raw.lines().energy() > 0)) {
                return;
            }
            Plan plan = Plan.of(settings, raw, group.shifts(), bands, List.of(), LineTerms.NONE, modelMemory, scope);
            // So few coils would explain a shot's error as well as the object.
            if (!plan.bands().isEmpty() && !plan.hasFewCoils()) {
                Model made = new Model(
                        plan,
                        new Projections(modelMemory),
                        new Estimator(Detail.QUADRATIC, plan.alignmentGuess()),
                        order);
                Evidence evidence = evidence(made, lines.lines(), scope);
                made.estimator.next(evidence);
                ballots = bands.isEmpty() || order.isPresent() ? List.of() : made.estimator.ballots(evidence);
                model = made;
            }
        }
    }

    /** Fits its phase to other lines, and returns whether that took a search. */
    boolean follow(Stack lines, Workspace workspace) {
        if (model == null) {
            return false;
        }
        try (Workspace scope = workspace.nested()) {
            model.estimator.next(evidence(model, merged(model.order, lines, scope), scope));
            return model.estimator.hasSearched();
        }
    }

    /** With the phase that it has now. The cost lives in the workspace. */
    Optional<LineCost> cost(Stack lines, Workspace workspace) {
        if (model == null) {
            return Optional.empty();
        }
        Stack merged = merged(model.order, lines, workspace);
        Plan plan = model.plan;
        LineCost cost = new MappedCost(
                model.estimator.lineCost(evidence(model, merged, workspace)),
                plan.basis().coils(),
                (physical, scope) -> inVirtualCoils(plan, physical, scope),
                plan.basis()::toVirtualAdjoint);
        return Optional.of(model.order
                .map(order -> ofSegments(cost, order, lines, merged, workspace))
                .orElse(cost));
    }

    /** A cost of merged lines as one of the segments', with the little that the curved phase adds held as it is. */
    private LineCost ofSegments(LineCost cost, SegmentOrder order, Stack lines, Stack merged, Workspace workspace) {
        LinearPhase line = requireNonNull(segments).line();
        Blas.addScaled(-1, order.align(lines, line, workspace).data(), merged.data());
        return new MappedCost(
                cost,
                cost.coils(),
                (others, scope) -> {
                    Stack aligned = order.align(others, line, scope);
                    Blas.addScaled(1, merged.data(), aligned.data());
                    return aligned;
                },
                (byMerged, slopes, scope) -> order.restore(byMerged, line, slopes, scope));
    }

    private Stack merged(Optional<SegmentOrder> order, Stack lines, Workspace workspace) {
        return order.map(own -> requireNonNull(segments).merge(lines, own, workspace))
                .orElse(lines);
    }

    /** What each band said of the polarity's line at the start; nothing without a calibration scan. */
    List<Alignment> ballots() {
        return ballots;
    }

    private static Evidence evidence(Model model, Stack lines, Workspace workspace) {
        Plan plan = model.plan;
        Measurements data = new Measurements(inVirtualCoils(plan, lines, workspace), plan.lattice());
        model.projections.dropFrame();
        return new Evidence(data, model.projections.of(plan, data, workspace), true, workspace);
    }

    private static Stack inVirtualCoils(Plan plan, Stack lines, Workspace workspace) {
        Stack virtual = Stack.unwritten(workspace, plan.modelledCoils(), lines.rows(), lines.columns());
        plan.basis().toVirtual(lines, virtual, workspace);
        return virtual;
    }
}
