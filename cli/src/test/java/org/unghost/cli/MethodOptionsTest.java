package org.unghost.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.SimulatedSlice;

/** The options of {@code correct} that only some methods and combinations use. */
class MethodOptionsTest {
    private final SimulatedSlice slice =
            Scenario.builder().matrix(40, 48).acceleration(2).build().slice(0);

    @TempDir
    Path folder;

    private Path scan;
    private Path maps;
    private Path image;

    @BeforeEach
    void simulate() throws IOException {
        scan = ArrayFiles.write(
                folder, "scan", "40 48 1 8", slice.kSpace(Arena.ofAuto()).data());
        maps = ArrayFiles.write(folder, "maps", "40 48 1 8", slice.sensitivities(Arena.ofAuto()));
        image = folder.resolve("image.cfl");
    }

    @Test
    void mapsTakeThePlaceOfACalibrationScan() throws IOException {
        Invocation.succeeding("correct", scan, "--maps", maps, "--method", "sense-loraks", "-o", image);
        assertThat(slice.error(MemorySegment.ofArray(ArrayFiles.read(image)))).isLessThan(0.04);
    }

    @Test
    void mapsOfAnotherSizeAreRefused() throws IOException {
        Path other = ArrayFiles.write(folder, "other", "48 40 1 8", slice.sensitivities(Arena.ofAuto()));
        Invocation run = Invocation.of("correct", scan, "--maps", other, "--method", "sense", "-o", image);
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("48 x 40", "40 x 48");
        assertThat(image).doesNotExist();
    }

    @Test
    void thePhaseIsThatOfTheComplexImage() throws IOException {
        Invocation.succeeding("correct", scan, "--maps", maps, "--combine", "adaptive", "-o", image);
        float[] complex = ArrayFiles.read(image);
        Invocation.succeeding("correct", scan, "--maps", maps, "--combine", "adaptive", "--part", "phase", "-o", image);
        float[] phase = ArrayFiles.read(image);
        double largest = 0;
        for (int i = 0; i < complex.length; i += 2) {
            assertThat((double) phase[i]).isCloseTo(Math.atan2(complex[i + 1], complex[i]), within(1e-5));
            largest = Math.max(largest, Math.abs(phase[i]));
        }
        assertThat(largest).isGreaterThan(1);
    }
}
