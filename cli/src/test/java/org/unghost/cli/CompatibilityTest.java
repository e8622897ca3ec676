package org.unghost.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unghost.Corrector;
import org.unghost.scan.EpiScan;
import org.unghost.server.Server;

/** What the first release promised still holds. The files in {@code release-0.1.0} record it, and are never edited. */
class CompatibilityTest {
    private static final Path SCANS = Path.of(System.getProperty("unghost.scans", "../../shared"));
    private static final Set<String> OUTPUT_OPTIONS = Set.of("-o", "--report", "--csv", "--kspace");

    @TempDir
    Path folder;

    @Test
    void theJavaApiHasAllThatWasReleased() throws Exception {
        List<String> lost = new ArrayList<>(released("api.txt"));
        lost.removeAll(ApiSignatures.of(Corrector.class, Server.class));
        assertThat(lost).as("released, and now changed or gone").isEmpty();
    }

    /** An addition fails too, so that nothing is promised by accident. */
    @Test
    void theApiForWholeScansIsAsListed() throws Exception {
        assertThat(ApiSignatures.of(EpiScan.class)).containsExactlyInAnyOrderElementsOf(listed("scan-api.txt"));
    }

    @Test
    void everyCommandHasItsReleasedOptions() throws IOException {
        for (String line : released("options.txt")) {
            List<String> words = List.of(line.split(" ", -1));
            assertThat(Invocation.succeeding(words.getFirst(), "--help").out().split("[\\s,=\\[\\]]+", -1))
                    .as(words.getFirst())
                    .containsAll(words.subList(1, words.size()));
        }
    }

    @Test
    void theReleasedManualsCommandsEndAsTheyDidAndWriteTheirFiles() throws IOException {
        ReleasedInputs.writeInto(folder);
        for (String line : released("commands.txt")) {
            int status = Integer.parseInt(line.substring(0, 1));
            Object[] words = words(line.substring(2));
            Invocation run = Invocation.of(words);
            assertThat(run.status()).as("%s%n%s", line, run.err()).isEqualTo(status);
            for (int i = 1; i < words.length; i++) {
                if (OUTPUT_OPTIONS.contains(words[i - 1].toString())) {
                    assertThat(Files.exists(Path.of(words[i].toString())))
                            .as("%s exists", words[i])
                            .isEqualTo(status == 0);
                }
            }
        }
    }

    @Test
    void theSidecarHasTheReleasedKeys() throws IOException {
        Invocation.succeeding(words("simulate -o $D --matrix 48 --coils 4 --frame-count 2 --acceleration 2"));
        Invocation.succeeding(
                words(
                        "correct $D/scan.cfl --acs $D/acs.cfl --tr 2 --virtual-coils 3 --radius 2"
                                + " --calibration-rank 20 --rank 30 --weight 0.1 --iterations 2 --tolerance 0 --start sense -o $D/a.nii"));
        assertThat(entries(folder.resolve("a.json"))).containsAll(released("sidecar.txt"));
    }

    @Test
    void theSidecarOfAScannerFileHasTheReleasedTiming() throws IOException {
        Path scan = SCANS.resolve("cases/siemens-2ch/input.dat");
        assumeTrue(Files.exists(scan), "there is no " + scan);
        Invocation.succeeding("correct", scan, "--method", "none", "-o", folder.resolve("a.nii"));
        assertThat(entries(folder.resolve("a.json")))
                .contains(
                        "RepetitionTime #",
                        "EchoTime #",
                        "SliceTiming[] #",
                        "EffectiveEchoSpacing #",
                        "TotalReadoutTime #");
    }

    private Object[] words(String command) {
        return Arrays.stream(command.split(" ", -1))
                .map(word -> word.replace("$D", folder.toString()))
                .toArray();
    }

    private static List<String> released(String name) throws IOException {
        return listed("release-0.1.0/" + name);
    }

    private static List<String> listed(String name) throws IOException {
        try (InputStream content = CompatibilityTest.class.getResourceAsStream(name)) {
            List<String> lines = new String(content.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
            assertThat(lines).isNotEmpty();
            return lines;
        }
    }

    /** Each key with its value, and again with the value's numbers left open. */
    private static Set<String> entries(Path sidecar) throws IOException {
        Set<String> entries = new TreeSet<>();
        try (JsonParser json = new JsonFactory().createParser(sidecar.toFile())) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                String key = key(json.getParsingContext());
                if (token == JsonToken.START_ARRAY) {
                    entries.add(key(json.getParsingContext().getParent()) + " list");
                } else if (token.isNumeric()) {
                    entries.add(key + " "
                            + json.getDecimalValue().stripTrailingZeros().toPlainString());
                    entries.add(key + " #");
                } else if (token == JsonToken.VALUE_STRING) {
                    entries.add(key + " \"" + json.getText() + "\"");
                    entries.add(key + " \"" + json.getText().replaceAll("[0-9]+", "#") + "\"");
                } else if (token.isBoolean()) {
                    entries.add(key + " " + json.getText());
                }
            }
        }
        return entries;
    }

    private static String key(JsonStreamContext context) {
        if (context.inRoot()) {
            return "";
        }
        String outer = key(context.getParent());
        return context.inArray() ? outer + "[]" : (outer.isEmpty() ? "" : outer + ".") + context.getCurrentName();
    }
}
