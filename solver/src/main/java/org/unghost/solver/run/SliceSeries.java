package org.unghost.solver.run;

import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.unghost.EpiSlice;
import org.unghost.KSpace;
import org.unghost.Method;
import org.unghost.Output;
import org.unghost.Result;
import org.unghost.Series;
import org.unghost.solver.grid.Acquisition;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.method.Navigators;
import org.unghost.solver.prepare.RawLines;
import org.unghost.solver.work.Workspace;

/** The caller's side of a series: it takes turns, and moves data between the caller's memory and the corrector's. */
final class SliceSeries implements Series {
    private static final System.Logger LOG = System.getLogger("org.unghost");

    private final PooledCorrector corrector;
    private final @Nullable SharedCalibration calibration;
    private final SliceProcessor processor;
    private final Lifetime lifetime;
    private final ReentrantLock turn = new ReentrantLock(true);

    SliceSeries(PooledCorrector corrector, @Nullable SharedCalibration calibration) {
        this.corrector = corrector;
        this.calibration = calibration;
        Workspace owner = corrector.longLived();
        processor = new SliceProcessor(corrector.settings(), calibration == null ? null : calibration.model(), owner);
        lifetime = new Lifetime("series", owner::close);
    }

    @Override
    public Result correct(EpiSlice frame, Output output) {
        Products.Wanted wanted = Products.Wanted.of(output, frame, corrector.imageFloats(frame));
        try (Lifetime.Use _ = lifetime.use();
                Lifetime.Use _ = calibration == null ? () -> {} : calibration.use();
                Lifetime.Use _ = takeTurn();
                Job job = corrector.begin(frame, wanted)) {
            KSpace kSpace = frame.kSpace();
            Acquisition acquisition = processor.acquisitionOf(frame.sampling());
            Stack lines = Stack.allocate(job.workspace(), kSpace.coils(), acquisition.rows(), kSpace.samples());
            RawLines.gather(kSpace, acquisition::line, lines);
            RawSlice slice = new RawSlice(
                    lines,
                    acquisition,
                    kSpace.readout(),
                    kSpace.noise().orElse(null),
                    navigators(frame, job.workspace()));
            Products products = job.compute(() -> processor.process(slice, wanted, job.workspace()));
            products.copyTo(output);
            LOG.log(System.Logger.Level.DEBUG, products.result()::toString);
            return products.result();
        }
    }

    private Optional<Navigators> navigators(EpiSlice frame, Workspace workspace) {
        return frame.navigators()
                .filter(_ -> corrector.settings().method() == Method.NAVIGATOR)
                .map(source -> {
                    Stack echoes = Stack.allocate(workspace, source.coils(), source.lines(), source.samples());
                    RawLines.gather(source, row -> row, echoes);
                    return new Navigators(echoes, frame.navigatorPolarities(), source.readout());
                });
    }

    private Lifetime.Use takeTurn() {
        try {
            turn.lockInterruptibly();
            return turn::unlock;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Job.cancelledByInterrupt();
        }
    }

    @Override
    public void close() {
        lifetime.close();
    }
}
