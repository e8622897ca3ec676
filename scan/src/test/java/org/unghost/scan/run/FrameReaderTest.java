package org.unghost.scan.run;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.options.ScanOptions;
import org.unghost.scan.file.Scan;
import org.unghost.scan.step.ScanFrame;
import org.unghost.simulator.Scenario;
import org.unghost.writers.RawFormat;
import org.unghost.writers.SimulatedScan;

class FrameReaderTest {
    @Test
    void aFrameThatWasLookedAtIsTakenOnceAndNeverForAnother(@TempDir Path folder) {
        Scenario scenario =
                Scenario.builder().matrix(32, 32).coils(2).frames(2).noise(0.01).build();
        ImageIndex first = new ImageIndex(0, 0, 0);
        try (Scan scan = Scan.open(RawFormat.VD.write(folder, SimulatedScan.of(scenario)), ScanOptions.NONE);
                FrameReader frames = new FrameReader(scan)) {
            ScanFrame seen = frames.peek(first, 0);
            float[] stored = samples(seen);
            assertThat(frames.take(first, 0)).isSameAs(seen);

            seen.received().kSpace().data().fill((byte) 0);
            assertThat(samples(frames.peek(first, 0))).isEqualTo(stored);
            assertThat(samples(frames.take(new ImageIndex(0, 1, 0), 0))).isNotEqualTo(stored);
            assertThat(samples(frames.take(first, 0))).isEqualTo(stored);
        }
    }

    private static float[] samples(ScanFrame frame) {
        return frame.received().kSpace().data().toArray(JAVA_FLOAT);
    }
}
