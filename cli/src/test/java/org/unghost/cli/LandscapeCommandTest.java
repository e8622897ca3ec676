package org.unghost.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unghost.simulator.Scenario;

class LandscapeCommandTest {
    @TempDir
    Path folder;

    @Test
    void drawsASimulatedScan() throws IOException {
        Path picture = folder.resolve("costs.png");
        Invocation.succeeding("landscape", "--matrix", 40, "--csv", table(), "-o", picture);
        assertOnlyConstraintsFindTheTruth();
        assertThat(ImageIO.read(picture.toFile()).getWidth()).isGreaterThan(1000);
    }

    @Test
    void takesGivenDataWithAnOddNumberOfLines() throws IOException {
        Path scan = ArrayFiles.writeDualPolarity(
                folder, Scenario.builder().matrix(40, 41).build().slice(0));
        Invocation.succeeding("landscape", scan, "--csv", table());
        assertOnlyConstraintsFindTheTruth();
    }

    private void assertOnlyConstraintsFindTheTruth() throws IOException {
        for (String matrix : List.of("C", "S")) {
            List<Double> convex = costs(matrix, "convex");
            assertThat(convex.getLast()).isCloseTo(convex.getFirst(), withinPercentage(0.5));
            assertThat(convex.get(convex.size() / 2)).isLessThan(convex.getFirst());
            List<Double> nonconvex = costs(matrix, "nonconvex");
            assertThat(nonconvex.getLast()).isCloseTo(nonconvex.getFirst(), withinPercentage(1));
            assertThat(nonconvex.get(nonconvex.size() / 2)).isGreaterThan(2 * nonconvex.getFirst());
            assertThat(costs(matrix, "sense")).isSorted();
            assertThat(costs(matrix, "autocalibrated")).isSorted();
        }
    }

    private List<Double> costs(String matrix, String name) throws IOException {
        List<List<String>> rows = Files.readAllLines(table()).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        int column = rows.getFirst().indexOf(name);
        return rows.stream()
                .filter(row -> row.getFirst().equals(matrix))
                .map(row -> Double.valueOf(row.get(column)))
                .toList();
    }

    private Path table() {
        return folder.resolve("costs.csv");
    }
}
