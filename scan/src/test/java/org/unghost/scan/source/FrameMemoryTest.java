package org.unghost.scan.source;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.MemorySegment;
import org.junit.jupiter.api.Test;

class FrameMemoryTest {
    @Test
    void theNextFrameGetsTheSameMemoryAndStillFindsZeros() {
        try (FrameMemory memory = new FrameMemory()) {
            MemorySegment first = memory.allocate(100).fill((byte) 1);
            assertThat(memory.allocate(100).asOverlappingSlice(first)).isEmpty();

            MemorySegment next = memory.reused().allocate(80);

            assertThat(next.address()).isEqualTo(first.address());
            assertThat(next.toArray(JAVA_BYTE)).hasSize(80).containsOnly(0);
        }
    }

    @Test
    void aLargerFrameFreesWhatItOutgrowsAndKeepsWhatItHolds() {
        MemorySegment held;
        try (FrameMemory memory = new FrameMemory()) {
            var _ = memory.allocate(10);
            MemorySegment outgrown = memory.allocate(10);
            held = memory.reused().allocate(10);

            assertThat(memory.allocate(1000).byteSize()).isEqualTo(1000);
            assertThat(outgrown.scope().isAlive()).isFalse();
            assertThat(held.scope().isAlive()).isTrue();
        }
        assertThat(held.scope().isAlive()).isFalse();
    }
}
