package org.unghost.io.hdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class Fletcher32Test {
    /** The words 0x6162, 0x6364 and 0x6500 sum to 0x29c7, and their running sums to 0x4ff0. */
    @Test
    void aChunkPassesOnlyWithItsChecksum() {
        byte[] chunk = HexFormat.of().parseHex("6162636465c729f04f");
        assertThat(Fletcher32.verify(chunk)).asString().isEqualTo("abcde");
        chunk[2] ^= 1;
        assertThatThrownBy(() -> Fletcher32.verify(chunk)).hasMessageContaining("checksum");
    }
}
