package org.unghost.scan.source;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;

/**
 * Memory for one frame after another, on one thread. Like an arena it gives zeros, but a reader that writes every byte can
 * do without them.
 */
public final class FrameMemory implements SegmentAllocator, AutoCloseable {
    private static final long ALIGNMENT = 64;

    private final List<MemorySegment> blocks = new ArrayList<>();
    private final List<Arena> arenas = new ArrayList<>();
    private int used;

    public FrameMemory() {}

    /** Takes back all that it has given, for the next frame. */
    public FrameMemory reused() {
        used = 0;
        return this;
    }

    @Override
    public MemorySegment allocate(long byteSize, long byteAlignment) {
        return unwritten(byteSize).asSlice(0, byteSize, byteAlignment).fill((byte) 0);
    }

    /** With whatever an earlier frame left there. */
    @SuppressWarnings("MustBeClosedChecker") // Closed with this.
    MemorySegment unwritten(long byteSize) {
        if (used < blocks.size() && blocks.get(used).byteSize() < byteSize) {
            freeFrom(used);
        }
        if (used == blocks.size()) {
            arenas.add(Arena.ofConfined());
            blocks.add(arenas.getLast().allocate(byteSize, ALIGNMENT));
        }
        return blocks.get(used++).asSlice(0, byteSize);
    }

    private void freeFrom(int first) {
        blocks.subList(first, blocks.size()).clear();
        while (arenas.size() > first) {
            arenas.removeLast().close();
        }
    }

    @Override
    public void close() {
        freeFrom(0);
    }
}
