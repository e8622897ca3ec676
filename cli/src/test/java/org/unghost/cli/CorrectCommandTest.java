package org.unghost.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unghost.simulator.Scenario;

class CorrectCommandTest {
    private final Scenario scenario =
            Scenario.builder().matrix(32, 32).coils(4).slices(3).frames(2).build();

    @TempDir
    Path folder;

    private Path scan;

    @BeforeEach
    void simulate() throws IOException {
        MemorySegment[] images = new MemorySegment[6];
        Arrays.setAll(
                images,
                image -> scenario.slice(image / 2)
                        .frame(image % 2)
                        .kSpace(Arena.ofAuto())
                        .data());
        scan = ArrayFiles.write(folder, "scan", "32 32 1 4 1 1 1 1 1 1 2 1 1 3", images);
    }

    @Test
    void writesEveryOutputAndReportsItsChoices() throws IOException {
        Invocation run = Invocation.succeeding(
                "correct",
                scan,
                "-o",
                at("a.cfl"),
                "-o",
                at("a.nii.gz"),
                "-o",
                at("a.png"),
                "-o",
                at("a.npy"),
                "--kspace",
                at("k.cfl"),
                "--tr",
                "1.5",
                "--voxel-size",
                "2,2,3",
                "--iterations",
                "2");
        assertThat(run.out()).isEmpty();
        assertThat(run.err())
                .containsPattern("ac-loraks: .*calibration rank \\d.*, rank \\d.*, weight \\d.*, iterations \\d");
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder(
                        "scan.cfl",
                        "scan.hdr",
                        "a.cfl",
                        "a.hdr",
                        "a.nii.gz",
                        "a.json",
                        "a.png",
                        "a.npy",
                        "k.cfl",
                        "k.hdr");
        assertThat(at("k.hdr")).content().contains("32 32 1 4 1 2 1 1 1 1 2 1 1 3");
        assertThat(at("a.json"))
                .content()
                .contains(
                        "\"RepetitionTime\": 1.5",
                        "\"FormatVersion\": 1",
                        "\"Iterations\": 2",
                        "\"Slice\": 2",
                        "\"Rank\": [")
                .doesNotContain("scan");
        MemorySegment last =
                MemorySegment.ofArray(Files.readAllBytes(at("a.cfl"))).asSlice(5 * 32 * 32 * 8);
        assertThat(scenario.slice(2).frame(1).error(last)).isLessThan(0.06);
    }

    @Test
    void rangesSplitARun() throws IOException {
        Invocation.succeeding("correct", scan, "-o", at("all.cfl"));
        Invocation part =
                Invocation.succeeding("correct", scan, "-o", at("part.cfl"), "--slices", "1", "--frames", "0-9", "-q");
        assertThat(part.err()).doesNotContain("wrote");
        int image = 32 * 32 * 8;
        assertThat(at("part.cfl"))
                .hasBinaryContent(Arrays.copyOfRange(Files.readAllBytes(at("all.cfl")), 2 * image, 4 * image));
        assertFails(1, "--slices from 0 to 2", "-o", at("none.cfl"), "--slices", "3-");
    }

    @Test
    void aFailedRunLeavesAnEarlierResultUntouched() throws IOException {
        Files.writeString(at("a.nii"), "earlier");
        byte[] samples = Files.readAllBytes(scan);
        Arrays.fill(samples, samples.length - 4, samples.length, (byte) -1);
        Files.write(scan, samples);
        assertFails(1, "slice 2, frame 1", "-o", at("a.nii"));
        assertThat(at("a.nii")).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("scan.cfl", "scan.hdr", "a.nii");
    }

    @Test
    void theInputIsNeverOverwritten() {
        assertFails(1, "is an input", "-o", scan);
        assertThat(scan).hasSize(6 * 32 * 32 * 4 * 8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --method magic        | ac-loraks, sense-loraks
            --threads 0           | threads must be
            --shots 0             | above 0
            --frames 3-1          | ends before
            --ramps 1,2           | UP,FLAT
            --ramps 1,1,1,0,9     | after the readout gradient
            --part phase          | --combine adaptive
            --memory-budget lots  | 500M
            --output a.jpg        | .nii.gz
            """)
    void badUsageIsExplained(String option, String hint) {
        String[] words = option.split(" ", -1);
        assertFails(2, hint, "-o", at("a.nii"), words[0], words[1]);
    }

    @Test
    void infoDescribesWhatItWouldRefuseAndFailsOnlyOnForeignFiles() throws IOException {
        assertThat(Invocation.succeeding("info", scan).out())
                .contains("32 x 32, 3 slices, 2 frames", "+ - + -", "would calibrate");
        assertThat(Invocation.succeeding("info", scan, "--shots", "32").out()).contains("would refuse");
        assertThat(Invocation.of("info", Files.writeString(at("notes.txt"), "no scan"))
                        .status())
                .isOne();
    }

    private void assertFails(int status, String message, Object... options) {
        Invocation run = Invocation.of(Stream.concat(Stream.of("correct", scan), Arrays.stream(options))
                .toArray());
        assertThat(run.status()).as(run.err()).isEqualTo(status);
        assertThat(run.err()).contains(message).doesNotContain("Exception");
    }

    private Path at(String name) {
        return folder.resolve(name);
    }
}
