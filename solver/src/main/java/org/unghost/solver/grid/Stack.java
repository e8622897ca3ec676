package org.unghost.solver.grid;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.unghost.bindings.Blas;
import org.unghost.bindings.ComplexMatrix;
import org.unghost.solver.kernel.ComplexTile;
import org.unghost.solver.kernel.Kernels;
import org.unghost.solver.kernel.Lanes;
import org.unghost.solver.runtime.Workspace;

/**
 * Complex planes off the heap, {@code [channel][row][column]}: images, k-space or a hybrid of the two. Where there
 * are groups, the channel is {@code group * coils + coil}. Loops work on rows copied to the heap, real and imaginary
 * parts in turn.
 */
public record Stack(MemorySegment data, int channels, int rows, int columns) {
    private static final long COMPLEX_BYTES = 2L * Float.BYTES;

    /** So many pixels are read at once: enough to stream, and few enough for the first cache. */
    private static final int BLOCK = 1024;

    /** In pixels. */
    private static final int PART = 32768;

    public Stack {
        data = data.asSlice(0, COMPLEX_BYTES * channels * rows * columns);
    }

    public static Stack allocate(Workspace workspace, int channels, int rows, int columns) {
        return new Stack(workspace.allocateFloats(2L * channels * rows * columns), channels, rows, columns);
    }

    /** With whatever the memory held before, for a caller that writes every pixel. */
    public static Stack unwritten(Workspace workspace, int channels, int rows, int columns) {
        return new Stack(workspace.unwrittenFloats(2L * channels * rows * columns), channels, rows, columns);
    }

    public Stack copy(Workspace workspace) {
        Stack copy = unwritten(workspace, channels, rows, columns);
        copy.data.copyFrom(data);
        return copy;
    }

    public int pixels() {
        return rows * columns;
    }

    /** A view of some channels. */
    public Stack slice(int firstChannel, int count) {
        return new Stack(data.asSlice(offset(firstChannel, 0)), count, rows, columns);
    }

    /** Works on runs of channels that fit the second cache, on all idle threads. The runs depend on the sizes alone. */
    public void forEachPart(Workspace workspace, BiConsumer<Stack, Workspace> work) {
        int count = Math.clamp(PART / Math.max(1, pixels()), 1, Math.max(1, channels));
        workspace.forEach(
                Math.ceilDiv(channels, count),
                own -> part -> work.accept(slice(part * count, Math.min(count, channels - part * count)), own));
    }

    /** A view with one column for each channel. */
    public ComplexMatrix byChannel() {
        return ComplexMatrix.of(data, pixels(), channels);
    }

    /** A view of one channel, with one column for each of its rows. */
    public ComplexMatrix byRow(int channel) {
        return ComplexMatrix.of(slice(channel, 1).data, columns, rows);
    }

    public double energy() {
        return Blas.dot(data, data);
    }

    /** The same to single precision and far more quickly, for values whose squares are in range. */
    public double energy(Workspace workspace) {
        return sum(energyByPixel(workspace));
    }

    private static double sum(float[] values) {
        double sum = 0;
        for (float value : values) {
            sum += value;
        }
        return sum;
    }

    /** Each pixel's squared magnitude, summed over the channels. */
    public float[] energyByPixel(Workspace workspace) {
        float[] energy = workspace.floats(pixels());
        Kernels kernels = workspace.kernels();
        int batches = Math.ceilDiv(Math.min(BLOCK, energy.length), kernels.width());
        Lanes both = workspace.lanes(2 * batches);
        Lanes[] parts = both.split(2);
        ComplexTile tile = ComplexTile.ofSplitParts(both, 1, batches);
        float[] values = workspace.floats(both.floats());
        float[] squares = workspace.floats(values.length);
        for (int first = 0; first < energy.length; first += BLOCK) {
            int count = Math.min(BLOCK, energy.length - first);
            for (int channel = 0; channel < channels; channel++) {
                MemorySegment.copy(data, JAVA_FLOAT, offset(channel, 0) + COMPLEX_BYTES * first, values, 0, 2 * count);
                kernels.rows().addSquares(values, squares);
            }
            kernels.rows().split(squares, 0, 2 * kernels.width(), tile);
            kernels.addScaled(1, parts[1], parts[0]);
            System.arraycopy(both.data(), both.at(0), energy, first, count);
            Arrays.fill(squares, 0);
        }
        return energy;
    }

    /** Each pixel times the conjugate of another stack's, summed over the channels: real and imaginary parts in turn. */
    public float[] productByPixel(Stack other, Workspace workspace) {
        float[] sums = workspace.floats(2 * pixels());
        Kernels kernels = workspace.kernels();
        int batches = Math.ceilDiv(columns, kernels.width());
        try (Workspace scope = workspace.nested()) {
            SetRows own = new SetRows(this, scope);
            SetRows theirs = new SetRows(other, scope);
            ComplexTile left = scope.complex(1, channels);
            ComplexTile right = scope.complex(1, channels);
            ComplexTile conjugate = right.conjugate();
            ComplexTile product = scope.complex(1, 1);
            float[] row = scope.floats(2 * batches * kernels.width());
            for (int y = 0; y < rows; y++) {
                own.read(y);
                theirs.read(y);
                for (int batch = 0; batch < batches; batch++) {
                    own.gather(batch, left);
                    theirs.gather(batch, right);
                    kernels.complex().product(left, conjugate, product);
                    kernels.rows().join(product, row, 2 * batch * kernels.width(), 0);
                }
                System.arraycopy(row, 0, sums, 2 * y * columns, 2 * columns);
            }
        }
        return sums;
    }

    /** The root of {@link #energyByPixel}. */
    public float[] magnitudeByPixel(Workspace workspace) {
        return roots(energyByPixel(workspace));
    }

    private static float[] roots(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) Math.sqrt(values[i]);
        }
        return values;
    }

    /** Whether a row is zero in every channel. */
    public boolean isZero(int row) {
        for (int channel = 0; channel < channels; channel++) {
            for (int i = 0; i < 2 * columns; i++) {
                if (data.get(JAVA_FLOAT, offset(channel, row) + (long) i * Float.BYTES) != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    public void readRow(int channel, int row, float[] into, int at) {
        MemorySegment.copy(data, JAVA_FLOAT, offset(channel, row), into, at, 2 * columns);
    }

    public void writeRow(int channel, int row, float[] from, int at) {
        MemorySegment.copy(from, at, data, JAVA_FLOAT, offset(channel, row), 2 * columns);
    }

    /** Reads {@code count} pixels of a row. */
    public void readPart(int channel, int row, int column, int count, float[] into, int at) {
        Objects.checkFromIndexSize(column, count, columns);
        MemorySegment.copy(data, JAVA_FLOAT, offset(channel, row) + COMPLEX_BYTES * column, into, at, 2 * count);
    }

    /** Writes {@code count} pixels of a row. */
    public void writePart(int channel, int row, int column, int count, float[] from, int at) {
        Objects.checkFromIndexSize(column, count, columns);
        MemorySegment.copy(from, at, data, JAVA_FLOAT, offset(channel, row) + COMPLEX_BYTES * column, 2 * count);
    }

    /** Copies a row to a stack of the same width. */
    public void copyRow(int channel, int row, Stack target, int targetChannel, int targetRow) {
        MemorySegment.copy(
                data,
                offset(channel, row),
                target.data,
                target.offset(targetChannel, targetRow),
                COMPLEX_BYTES * columns);
    }

    /** A copy of some neighbouring rows. */
    public Stack someRows(int first, int count, Workspace workspace) {
        Stack some = unwritten(workspace, channels, count, columns);
        for (int i = 0; i < channels * count; i++) {
            copyRow(i / count, first + i % count, some, i / count, i % count);
        }
        return some;
    }

    /** The centred block of k-space of another size: cropped, or padded with zeros. */
    public Stack resized(int newRows, int newColumns, Workspace workspace) {
        Stack resized = allocate(workspace, channels, newRows, newColumns);
        int height = Math.min(rows, newRows);
        int width = Math.min(columns, newColumns);
        for (int channel = 0; channel < channels; channel++) {
            for (int row = -(height / 2); row < height - height / 2; row++) {
                MemorySegment.copy(
                        data,
                        offset(channel, rows / 2 + row) + COMPLEX_BYTES * (columns / 2 - width / 2),
                        resized.data,
                        resized.offset(channel, newRows / 2 + row) + COMPLEX_BYTES * (newColumns / 2 - width / 2),
                        COMPLEX_BYTES * width);
            }
        }
        return resized;
    }

    private long offset(int channel, int row) {
        return COMPLEX_BYTES * columns * ((long) channel * rows + Objects.checkIndex(row, rows));
    }
}
