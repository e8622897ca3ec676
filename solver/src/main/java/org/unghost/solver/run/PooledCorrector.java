package org.unghost.solver.run;

import java.util.concurrent.Semaphore;
import org.unghost.Calibration;
import org.unghost.CalibrationScan;
import org.unghost.Corrector;
import org.unghost.Monitor;
import org.unghost.Series;
import org.unghost.Settings;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.work.Resources;
import org.unghost.solver.work.Workspace;

/** The corrector: it admits callers' jobs, a few at a time, to its own threads and memory. */
public final class PooledCorrector implements Corrector {
    private final Settings settings;
    private final Resources resources;
    private final Lifetime lifetime;

    /** One job more than there are threads copies its input meanwhile; further callers wait without memory. */
    private final Semaphore admission;

    public PooledCorrector(Settings settings) {
        this(settings, Kernels.best());
    }

    /** With given kernels, for tests and benchmarks. */
    public PooledCorrector(Settings settings, Kernels kernels) {
        this.settings = settings;
        resources = new Resources(settings.threads(), settings.memoryBudget(), kernels);
        lifetime = new Lifetime("corrector", resources::close);
        admission = new Semaphore(settings.threads() + 1, true);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Calibration calibrate(CalibrationScan scan) {
        try (Job job = begin(new Monitor() {})) {
            Workspace owner = longLived();
            try {
                return new SharedCalibration(this, new CalibrationReader(settings, job, owner).read(scan), owner);
            } catch (RuntimeException | Error e) {
                owner.close();
                throw e;
            }
        }
    }

    @Override
    public Series series() {
        lifetime.use().close();
        return new SliceSeries(this, null);
    }

    @Override
    public Series series(Calibration calibration) {
        lifetime.use().close();
        if (!(calibration instanceof SharedCalibration shared) || !shared.belongsTo(this)) {
            throw new IllegalArgumentException("the calibration was not made by this corrector");
        }
        return new SliceSeries(this, shared);
    }

    /** Waits for a turn. */
    Job begin(Monitor monitor) {
        Lifetime.Use use = lifetime.use();
        try {
            admission.acquire();
        } catch (InterruptedException e) {
            use.close();
            Thread.currentThread().interrupt();
            throw Job.cancelledByInterrupt();
        }
        return new Job(resources, monitor, () -> {
            admission.release();
            use.close();
        });
    }

    /** Memory that outlives a job. */
    Workspace longLived() {
        return resources.workspace(() -> false);
    }

    Resources resources() {
        return resources;
    }

    @Override
    public void close() {
        lifetime.closeAndWait();
    }
}
