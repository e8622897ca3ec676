package org.unghost.io.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.dataset.chunked.ChunkedDatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads a dataset whose chunks have checksums. The library leaves them unread and in the data, and takes a better filter
 * only for the whole JVM, whose host may use it too. So such chunks are unpacked and pieced together here.
 *
 * @param shape of a chunk
 * @param chunks the bytes of the chunk that starts at an element, or none where it was never written
 */
record CheckedChunks(List<Integer> shape, int elementBytes, Function<int[], Optional<byte[]>> chunks) {
    static Optional<CheckedChunks> of(Dataset dataset) {
        if (!(dataset instanceof ChunkedDatasetBase chunked)
                || !chunked.getHeader().hasMessageOfType(FilterPipelineMessage.class)) {
            return Optional.empty();
        }
        List<FilterInfo> filters = chunked.getHeader()
                .getMessageOfType(FilterPipelineMessage.class)
                .getFilters();
        if (filters.stream().noneMatch(filter -> filter.getId() == Fletcher32.ID)) {
            return Optional.empty();
        }
        return Optional.of(new CheckedChunks(
                Arrays.stream(chunked.getChunkDimensions()).boxed().toList(),
                dataset.getDataType().getSize(),
                start -> stored(chunked, start).map(bytes -> unpack(bytes, filters))));
    }

    private static Optional<byte[]> stored(ChunkedDatasetBase dataset, int[] start) {
        try {
            ByteBuffer stored = dataset.getRawChunkBuffer(start);
            byte[] bytes = new byte[stored.remaining()];
            stored.get(bytes);
            return Optional.of(bytes);
        } catch (HdfException e) {
            // The library has no other way to ask.
            if (String.valueOf(e.getMessage()).startsWith("No chunk")) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private static byte[] unpack(byte[] bytes, List<FilterInfo> filters) {
        for (FilterInfo filter : filters.reversed()) {
            bytes = filter.getId() == Fletcher32.ID
                    ? Fletcher32.verify(bytes)
                    : FilterManager.getPipeline(List.of(filter)).decode(bytes);
        }
        return bytes;
    }

    /** The bytes of a block of elements, last axis fastest. */
    ByteBuffer block(long[] origin, int[] extent) {
        Block block = new Block(Arrays.stream(origin).mapToInt(Math::toIntExact).toArray(), extent);
        fill(block, new int[extent.length], 0);
        return ByteBuffer.wrap(block.bytes);
    }

    /** Visits the chunks that the block touches, an axis at a time. */
    private void fill(Block block, int[] start, int axis) {
        if (axis == start.length) {
            chunks.apply(start).ifPresent(chunk -> block.take(chunk, start, 0, 0, 0));
            return;
        }
        int size = shape.get(axis);
        for (start[axis] = block.origin[axis] / size * size; start[axis] < block.end(axis); start[axis] += size) {
            fill(block, start, axis + 1);
        }
    }

    private final class Block {
        final int[] origin;
        final int[] extent;
        final byte[] bytes;

        Block(int[] origin, int[] extent) {
            this.origin = origin;
            this.extent = extent;
            bytes = new byte[Arrays.stream(extent).reduce(elementBytes, Math::multiplyExact)];
        }

        int end(int axis) {
            return Math.addExact(origin[axis], extent[axis]);
        }

        /** Copies the overlap with a chunk; the two offsets are those of the slower axes. */
        void take(byte[] chunk, int[] start, int axis, int inChunk, int inBlock) {
            int first = Math.max(start[axis], origin[axis]);
            int count = Math.min(start[axis] + shape.get(axis), end(axis)) - first;
            int from = inChunk * shape.get(axis) + first - start[axis];
            int to = inBlock * extent[axis] + first - origin[axis];
            if (axis == start.length - 1) {
                System.arraycopy(chunk, from * elementBytes, bytes, to * elementBytes, count * elementBytes);
                return;
            }
            for (int i = 0; i < count; i++) {
                take(chunk, start, axis + 1, from + i, to + i);
            }
        }
    }
}
