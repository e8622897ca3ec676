package org.unghost.solver.phase;

import static org.unghost.solver.kernel.SymmetricTile.entry;

import java.util.Arrays;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.kernel.SymmetricTile;
import org.unghost.solver.work.Workspace;

/**
 * One set of aliased pixels, for a batch of columns, when all groups share one coil image {@code x_j} and differ by a
 * factor {@code b_gj}: the fold angle plus the group's phase. With {@code C_j} the pixel's covariance under the
 * calibration, it solves {@code (sum_j b_j C_j b_j^H + mu) t = z}. The cost is {@code z^H t}, and {@code x_j = C_j
 * b_j^H t}.
 */
final class SharedImageSystem {
    /** mu: the data's error, where a signal that the calibration rejects costs 1. */
    private static final float DATA_VARIANCE = 0.1f;

    private final Kernels kernels;
    private final int coils;
    private final int groups;
    private final int aliases;

    /** {@code [alias][real, imaginary][coil][coil]}. */
    private final Lanes covariances;

    private final Lanes[] covariance;

    /** For each alias and group, {@code [cos, -sin, sin, cos]} of b: the two rows of a rotation. */
    private final Lanes rotations;

    private final Lanes[] rotationRows;
    private final Lanes folded;
    private final Lanes multiplier;
    private final SymmetricTile system;
    private final Lanes pairWeights;
    private final Lanes blockReal;
    private final Lanes blockImaginary;
    private final Lanes groupWeights;

    /** {@code b^H t} as real, imaginary and negated real parts, so that two runs of it are it and -i times it. */
    private final Lanes[] pulledParts;

    private final Lanes[] pulledRuns;
    private final Lanes image;
    private final Lanes[] imageParts;

    SharedImageSystem(int coils, int groups, int aliases, Workspace workspace) {
        kernels = workspace.kernels();
        this.coils = coils;
        this.groups = groups;
        this.aliases = aliases;
        covariances = workspace.lanes(aliases * 2 * coils * coils);
        covariance = covariances.split(aliases);
        rotations = workspace.lanes(4 * aliases * groups);
        rotationRows = rotations.split(2 * aliases * groups);
        folded = workspace.lanes(2 * groups * coils);
        multiplier = workspace.lanes(folded.count());
        system = workspace.tile(folded.count());
        pairWeights = workspace.lanes(2 * aliases);
        blockReal = workspace.lanes(coils * coils);
        blockImaginary = workspace.lanes(coils * coils);
        groupWeights = workspace.lanes(2 * groups);
        Lanes pulled = workspace.lanes(3 * coils);
        pulledParts = pulled.split(3);
        pulledRuns = new Lanes[2];
        Arrays.setAll(pulledRuns, run -> pulled.slice(run * coils, 2 * coils));
        image = workspace.lanes(2 * coils);
        imageParts = image.split(2);
    }

    /** To be filled before {@link #solve}. */
    Lanes covariances() {
        return covariances;
    }

    /** z, to be filled before {@link #solve}. */
    Lanes folded() {
        return folded;
    }

    /** t, after {@link #solve}. */
    Lanes multiplier() {
        return multiplier;
    }

    void setFactor(int alias, int group, int lane, float cos, float sin) {
        int at = 4 * (alias * groups + group);
        rotations.set(at, lane, cos);
        rotations.set(at + 1, lane, -sin);
        rotations.set(at + 2, lane, sin);
        rotations.set(at + 3, lane, cos);
    }

    void solve() {
        // On the diagonal the factors cancel, so all those blocks are the same.
        sumBlock(0, 0);
        placeDiagonalBlocks();
        for (int g = 1; g < groups; g++) {
            for (int h = 0; h < g; h++) {
                sumBlock(g, h);
                placeBlock(g, h);
            }
        }
        kernels.factor(system);
        folded.copyTo(multiplier);
        kernels.solve(system, multiplier);
    }

    /** {@code sum_j b_gj conj(b_hj) C_j}. */
    private void sumBlock(int g, int h) {
        for (int alias = 0; alias < aliases; alias++) {
            int first = 4 * (alias * groups + g);
            int second = 4 * (alias * groups + h);
            for (int lane = 0; lane < folded.width(); lane++) {
                float cosG = rotations.get(first, lane);
                float sinG = rotations.get(first + 2, lane);
                float cosH = rotations.get(second, lane);
                float sinH = rotations.get(second + 2, lane);
                pairWeights.set(2 * alias, lane, cosG * cosH + sinG * sinH);
                pairWeights.set(2 * alias + 1, lane, cosG * sinH - sinG * cosH);
            }
        }
        kernels.combine(covariances, pairWeights, blockReal);
        quarterTurn(pairWeights);
        kernels.combine(covariances, pairWeights, blockImaginary);
    }

    /** Takes each pair of weights (a, b), which gave a real part, to (-b, a), which give the imaginary part. */
    private static void quarterTurn(Lanes weights) {
        for (int i = 0; i < weights.count(); i += 2) {
            for (int lane = 0; lane < weights.width(); lane++) {
                float first = weights.get(i, lane);
                weights.set(i, lane, -weights.get(i + 1, lane));
                weights.set(i + 1, lane, first);
            }
        }
    }

    private void placeBlock(int g, int h) {
        place(blockReal, 2 * g, 2 * h);
        place(blockReal, 2 * g + 1, 2 * h + 1);
        place(blockImaginary, 2 * g + 1, 2 * h);
        blockImaginary.negate();
        place(blockImaginary, 2 * g, 2 * h + 1);
    }

    private void placeDiagonalBlocks() {
        for (int coil = 0; coil < coils; coil++) {
            for (int lane = 0; lane < folded.width(); lane++) {
                blockReal.set(coil * (coils + 1), lane, blockReal.get(coil * (coils + 1), lane) + DATA_VARIANCE);
            }
        }
        for (int g = 0; g < groups; g++) {
            place(blockReal, 2 * g, 2 * g);
            place(blockReal, 2 * g + 1, 2 * g + 1);
            place(blockImaginary, 2 * g + 1, 2 * g);
        }
    }

    private void place(Lanes block, int blockRow, int blockColumn) {
        for (int row = 0; row < coils; row++) {
            int length = blockRow == blockColumn ? row + 1 : coils;
            block.copyTo(row * coils, length, system.entries(), entry(blockRow * coils + row, blockColumn * coils));
        }
    }

    /** Finds one pixel's coil image after {@link #solve}; the result is valid until the next call. */
    Lanes unfold(int alias) {
        for (int group = 0; group < groups; group++) {
            rotations.copyTo(4 * (alias * groups + group) + 3, 1, groupWeights, 2 * group);
            rotations.copyTo(4 * (alias * groups + group) + 2, 1, groupWeights, 2 * group + 1);
        }
        kernels.combine(multiplier, groupWeights, pulledParts[0]);
        quarterTurn(groupWeights);
        kernels.combine(multiplier, groupWeights, pulledParts[1]);
        pulledParts[0].copyTo(pulledParts[2]);
        pulledParts[2].negate();
        // C is Hermitian, so its rows serve as its conjugated columns.
        kernels.combine(covariance[alias], pulledRuns[0], imageParts[0]);
        kernels.combine(covariance[alias], pulledRuns[1], imageParts[1]);
        return image;
    }

    /** Adds to the unfolded pixel its share of what the model leaves of the data, which is {@code mu t}. */
    void addResidual() {
        kernels.addScaled(DATA_VARIANCE / aliases, pulledRuns[0], image);
    }

    /** Writes the real and imaginary parts of {@code b_gj x_j} for the pixel that was unfolded last. */
    void turn(int alias, int group, Lanes real, Lanes imaginary) {
        kernels.combine(image, rotationRows[2 * (alias * groups + group)], real);
        kernels.combine(image, rotationRows[2 * (alias * groups + group) + 1], imaginary);
    }
}
