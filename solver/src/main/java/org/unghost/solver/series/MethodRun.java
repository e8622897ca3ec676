package org.unghost.solver.series;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.unghost.Combination;
import org.unghost.Settings;
import org.unghost.solver.assess.Judge;
import org.unghost.solver.baselines.Methods;
import org.unghost.solver.combine.PrincipalComponent;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.BandImages;
import org.unghost.solver.method.Findings;
import org.unghost.solver.method.Frame;
import org.unghost.solver.method.FrameLines;
import org.unghost.solver.method.KeptGradient;
import org.unghost.solver.method.ManyShots;
import org.unghost.solver.method.Plan;
import org.unghost.solver.method.Projections;
import org.unghost.solver.method.Reconstruction;
import org.unghost.solver.model.Gradient;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Workspace;

/** A method at work on frames that are sampled alike: it takes each to virtual coils, reconstructs, judges and finishes it. */
final class MethodRun {
    /** The shares of a job that are done when the method begins and ends. */
    private static final double PREPARED = 0.1;

    private static final double RECONSTRUCTED = 0.95;

    /** Gradient errors with less support than this leave no ghost to speak of in a scan's own calibration. */
    private static final double STRONG_SUPPORT = 10;

    private final Plan plan;
    private final Reconstruction method;
    private final Projections projections;
    private final KeptGradient gradient;
    private final Judge judge;
    private final List<PrincipalComponent> components;

    /** What carries over lives in {@code owner}. */
    MethodRun(Plan plan, Gradient known, Workspace owner, Workspace workspace) {
        gradient = new KeptGradient(plan, known, owner);
        projections = new Projections(owner);
        this.plan = plan;
        method = Methods.of(plan, workspace);
        judge = new Judge(plan.aliasing(), plan.bands(), plan.basis(), plan.virtualCoils());
        components = Stream.generate(PrincipalComponent::new)
                .limit(plan.aliasing().bands())
                .toList();
    }

    Gradient gradient() {
        return gradient.gradient();
    }

    /** Whether the scan's own lines decided its phases while they held gradient errors that it has found since. */
    boolean hasOutgrownItsCalibration() {
        return plan.alignmentGuess() != null
                && !plan.hasFewCoils()
                && gradient().support() > STRONG_SUPPORT;
    }

    boolean suits(Echoes frame) {
        return plan.lattice().train().equals(frame.train())
                && plan.trajectory().equals(frame.trajectory())
                && plan.basis().coils() == frame.lines().channels();
    }

    /** Each band's products, which are all that stays in the workspace. */
    List<Products> correct(Arrival arrival, Products.Wanted wanted, Workspace results) {
        try (Workspace workspace = results.nested()) {
            return correct(arrival, wanted, results, workspace);
        }
    }

    private List<Products> correct(Arrival arrival, Products.Wanted wanted, Workspace results, Workspace workspace) {
        Settings settings = plan.settings();
        Echoes raw = arrival.echoes();
        int kept = plan.virtualCoils();
        boolean everyCoil = wanted.kSpace() || settings.combination() == Combination.NONE;
        FrameLines lines = new FrameLines(plan, raw, gradient, everyCoil, workspace);
        Frame frame = Frame.of(
                plan,
                projections,
                lines,
                arrival.navigators(),
                done -> wanted.monitor().progress(PREPARED + done * (RECONSTRUCTED - PREPARED)),
                workspace);
        wanted.monitor().progress(PREPARED);

        int bands = plan.aliasing().bands();
        List<Finisher> finishers = IntStream.range(0, bands)
                .mapToObj(band -> new Finisher(
                        frame,
                        band,
                        lines.measured(),
                        arrival.cleaned().scale() * lines.norm(),
                        wanted,
                        results.part()))
                .toList();
        if (wanted.uncorrected()) {
            Frame described = frame.asDescribed(workspace);
            Stack uncorrected = plan.bands().isEmpty()
                    ? described.data().merged(workspace)
                    : Reconstruction.uncorrected().reconstruct(described);
            finishers.forEach(finisher -> finisher.takeUncorrected(new BandImages(uncorrected, plan.aliasing())));
            projections.dropFrame();
        }
        Reconstruction.Images images =
                method.reconstruct(frame, settings.combination() == Combination.RSS, wanted.takesCoilImages());
        Judge.Hearing hearing = judge.hear(raw, frame.data(), workspace);
        Products[] products = new Products[bands];
        workspace.forEach(bands, scope -> band -> {
            Findings findings = frame.bandFindings().get(band);
            findings.prepared(kept, arrival.cleaned().spikes(), arrival.drift());
            findings.fitted(gradient);
            findings.misfits(plan.bands().isEmpty() ? 0 : plan.bands().get(band).misfit());
            findings.misfits(hearing.misfit(
                    images.magnitude().of(band),
                    images.magnitude().groups(),
                    findings.polarity(),
                    findings.guess(),
                    findings.noiseShare(),
                    scope));
            findings.judge(arrival.shape().flaw());
            hearing.cause().ifPresent(findings::warn);
            if (plan.isLimited()) {
                findings.warn(ManyShots.WARNING);
            }
            findings.warnOfUnused(settings);
            products[band] =
                    finishers.get(band).finish(images, method.keepsMeasuredLines() && bands == 1, components.get(band));
        });
        return List.of(products);
    }
}
