package org.unghost.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.unghost.cli.correct.CorrectCommand;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.writers.RawFormat;
import org.unghost.writers.SimulatedScan;
import picocli.CommandLine;

/** Scans in {@code raw}, and in {@code expected} what {@code correct} makes of each. */
record SimulatedStudy(Path folder) {
    /** Two bands, as the product sequence stores them. */
    static SimulatedScan multiband(ScenarioBuilder builder) {
        Scenario scenario = builder.multiband(2).caipi(2).build();
        SimulatedScan scan = new SimulatedScan(scenario)
                .calibration(scenario)
                .singleBandReference(false)
                .frames(true);
        scan.multiband = 2;
        scan.settings = "sSliceAcceleration.lFOVShiftFactor = 2";
        return scan;
    }

    Path raw() {
        return folder.resolve("raw");
    }

    void add(String name, RawFormat format, SimulatedScan scan, String... options) throws IOException {
        Path file = raw().resolve(name + (format == RawFormat.ISMRMRD ? ".h5" : ".dat"));
        Files.createDirectories(file.getParent());
        expect(name, Files.write(file, format.bytes(scan)), options);
    }

    void expect(String name, Path file, String... options) throws IOException {
        Path expected = folder.resolve("expected").resolve(name);
        Files.createDirectories(expected.getParent());
        List<String> words = new ArrayList<>(
                List.of(file.toString(), "-q", "-o", expected + ".nii.gz", "--report", expected + "_report.html"));
        words.addAll(List.of(options));
        StringWriter err = new StringWriter();
        int status = new CommandLine(new CorrectCommand())
                .setErr(new PrintWriter(err))
                .execute(words.toArray(String[]::new));
        assertThat(status).as(err.toString()).isZero();
    }

    void add(String name, RawFormat format, Scenario scenario, String... options) throws IOException {
        add(name, format, SimulatedScan.of(scenario), options);
    }

    /** Every image, sidecar and report is that of {@code correct} to the last bit, and there is nothing else. */
    void assertCorrectedIn(Path output) throws IOException {
        List<Path> expected = files(folder.resolve("expected"));
        assertThat(expected).isNotEmpty();
        assertThat(files(output).stream()
                        .filter(file -> !file.toString().matches("study\\.(tsv|html)|\\.unghost/(lock|done/.*)")))
                .containsExactlyElementsOf(expected);
        for (Path file : expected) {
            assertThat(output.resolve(file))
                    .hasSameBinaryContentAs(folder.resolve("expected").resolve(file));
        }
    }

    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .map(folder::relativize)
                    .sorted()
                    .toList();
        }
    }
}
