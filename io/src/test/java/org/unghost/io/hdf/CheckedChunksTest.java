package org.unghost.io.hdf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CheckedChunksTest {
    /** Each element is its row and its column. The chunk at row 2, column 3 was never written. */
    @Test
    void aBlockIsPiecedTogetherFromTheChunksThatItTouches() {
        CheckedChunks chunks = new CheckedChunks(List.of(2, 3), 2, start -> {
            byte[] chunk = new byte[12];
            for (int i = 0; i < 6; i++) {
                chunk[2 * i] = (byte) (start[0] + i / 3);
                chunk[2 * i + 1] = (byte) (start[1] + i % 3);
            }
            return Optional.of(chunk).filter(_ -> start[0] != 2 || start[1] != 3);
        });
        assertThat(chunks.block(new long[] {1, 2}, new int[] {2, 5}).array())
                .containsExactly(1, 2, 1, 3, 1, 4, 1, 5, 1, 6, 2, 2, 0, 0, 0, 0, 0, 0, 2, 6);
    }
}
