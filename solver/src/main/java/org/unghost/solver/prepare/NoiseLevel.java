package org.unghost.solver.prepare;

import org.unghost.bindings.Fft.Direction;
import org.unghost.solver.grid.Fourier;
import org.unghost.solver.grid.Measurements;
import org.unghost.solver.grid.Median;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.work.Workspace;

/** Reads the noise where there is least signal: in the weakest virtual coil, far out along the readout. */
public final class NoiseLevel {
    private NoiseLevel() {}

    /** The variance of one complex sample. With few coils some signal is counted too. */
    public static double variance(Measurements data, Workspace workspace) {
        try (Workspace scope = workspace.nested()) {
            Stack weakest = data.lines().slice(data.coils() - 1, 1).copy(scope);
            Fourier.alongReadout(weakest, Direction.FORWARD, scope);
            float[] energy = weakest.energyByPixel(scope);
            // The far side alone, since an asymmetric echo leaves the near one empty.
            int width = Math.ceilDiv(data.columns(), 4);
            float[] outer = scope.floats(width * weakest.rows());
            for (int row = 0; row < weakest.rows(); row++) {
                System.arraycopy(energy, (row + 1) * data.columns() - width, outer, row * width, width);
            }

            // The energy of complex Gaussian noise is exponential, with a median of ln 2 times its mean.
            return Median.of(outer, outer.length) / Math.log(2);
        }
    }
}
