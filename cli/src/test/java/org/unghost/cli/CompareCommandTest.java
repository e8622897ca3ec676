package org.unghost.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unghost.simulator.PhaseError;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.SimulatedSlice;

class CompareCommandTest {
    private static final int ERROR = 3;
    private static final int GHOST = 4;

    private final SimulatedSlice slice = Scenario.builder()
            .matrix(48, 48)
            .polarityPhase(PhaseError.DOUBLE_OBLIQUE)
            .build()
            .slice(0);

    @TempDir
    Path folder;

    @Test
    void simulatesEachAccelerationAndDrawsIt() throws IOException {
        Path picture = folder.resolve("methods.png");
        Invocation run = compare("ac-loraks,none", "--matrix", 48, "--accelerations", "1,2", "-o", picture);
        assertThat(run.out()).contains("axial: NRMSE", "R=1", "R=2").containsPattern("ac-loraks +\\| +\\d\\.\\d \\(");
        Map<String, Double> errors = column(ERROR);
        assertThat(errors.get("2 ac-loraks")).isLessThan(0.04);
        assertThat(errors.get("2 none")).isGreaterThan(0.2);
        assertThat(ImageIO.read(picture.toFile()).getHeight()).isGreaterThan(6 * 48);
    }

    @Test
    void comparesEveryBandOfAMultibandGroup() throws IOException {
        Invocation run = compare("split-slice,navigator,none,dpg", "--preset", "multiband", "--matrix", 32);
        assertThat(run.err()).contains("dpg cannot separate the bands");
        Map<String, Double> errors = column(ERROR);
        assertThat(errors.get("1 split-slice")).isLessThan(0.05);
        assertThat(errors.get("1 navigator")).isBetween(errors.get("1 split-slice"), errors.get("1 none") / 2);
    }

    @Test
    void thinsDualPolarityData() throws IOException {
        compare("ac-loraks,dpg,linear", ArrayFiles.writeDualPolarity(folder, slice), "--accelerations", "1,3");
        Map<String, Double> errors = column(ERROR);
        assertThat(errors).hasSize(6);
        assertThat(errors.get("1 ac-loraks")).isLessThan(0.02);
        assertThat(errors.get("3 ac-loraks")).isBetween(errors.get("1 ac-loraks"), errors.get("3 linear") / 2);
    }

    @Test
    void givesGhostLevelsWithoutATruthAndSaysWhatAMethodLacks() throws IOException {
        Invocation run = compare("ac-loraks,none,dpg", scan());
        assertThat(run.out()).contains("ghost level").containsPattern("dpg +\\| +- \\|");
        assertThat(run.err()).contains("both polarities");
        Map<String, Double> levels = column(GHOST);
        assertThat(levels).doesNotContainKey("1 dpg");
        assertThat(levels.get("1 ac-loraks")).isLessThan(levels.get("1 none") / 10);
    }

    @Test
    void failsWhereNothingCanBeCompared() throws IOException {
        assertThat(Invocation.of("compare", scan(), "--methods", "dpg").status())
                .isOne();
        Invocation thinning = Invocation.of("compare", scan(), "--accelerations", 2);
        assertThat(thinning.status()).isOne();
        assertThat(thinning.err()).contains("every line in both polarities");
    }

    @ParameterizedTest
    @CsvSource({
        "--method, sense, --methods",
        "--combine, none, one image",
        "--slice, 1, needs an INPUT",
        "--csv, table.txt, must end in .csv"
    })
    void refusesOptionsThatMakeNoSense(String option, String value, String advice) {
        Invocation run = Invocation.of("compare", option, value);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(advice);
    }

    private Path scan() throws IOException {
        return ArrayFiles.write(
                folder, "scan", "48 48 1 8", slice.kSpace(Arena.ofAuto()).data());
    }

    private Invocation compare(String methods, Object... more) {
        List<Object> words =
                new ArrayList<>(List.of("compare", "--methods", methods, "--csv", folder.resolve("table.csv")));
        words.addAll(List.of(more));
        return Invocation.succeeding(words.toArray());
    }

    /** By acceleration and method. */
    private Map<String, Double> column(int index) throws IOException {
        return Files.readAllLines(folder.resolve("table.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .filter(cells -> !cells[index].isEmpty())
                .collect(Collectors.toMap(cells -> cells[1] + " " + cells[2], cells -> Double.valueOf(cells[index])));
    }
}
