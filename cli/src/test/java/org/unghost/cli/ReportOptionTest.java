package org.unghost.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportOptionTest {
    @TempDir
    Path folder;

    private Path scan;
    private Path report;

    @BeforeEach
    void simulate() throws IOException {
        Invocation.succeeding(
                "simulate", "-o", folder, "--matrix", 40, "--coils", 4, "--slice-count", 2, "--frame-count", 2);
        scan = Files.move(folder.resolve("scan.cfl"), folder.resolve("<script>Surname.cfl"));
        Files.move(folder.resolve("scan.hdr"), folder.resolve("<script>Surname.hdr"));
        report = folder.resolve("report.html");
    }

    @Test
    void showsEveryPartWithTheRanksThatWereChosen() throws IOException {
        Document page = page("--rank", 37, "--calibration-rank", 29);
        assertThat(page.select("figcaption").text())
                .contains("Before, 10× brighter", "After, 10× brighter", "Polarity phase", "Cost")
                .contains("By slice", "By frame", "After, by slice and frame");
        assertThat(page.select("figure:contains(Calibration spectrum) text.mark")
                        .eachText())
                .containsOnly("rank 29");
        assertThat(page.select("figure:contains(Low-rank spectrum) text.mark").eachText())
                .containsOnly("rank 37");
        Matcher levels = Pattern.compile("([0-9.]+)% before, ([0-9.]+)% after")
                .matcher(page.select(".headline").text());
        assertThat(levels.matches()).isTrue();
        assertThat(Double.parseDouble(levels.group(2))).isLessThan(Double.parseDouble(levels.group(1)) / 4);
    }

    @Test
    void refersToNothingOutsideItself() throws IOException {
        Document page = page();
        assertThat(page.select("[src]").eachAttr("src")).isNotEmpty().allMatch(url -> url.startsWith("data:image/png"));
        assertThat(page.select("script, [href]")).isEmpty();
        assertThat(Files.readString(report)).doesNotContain("url(", "@import");
    }

    @Test
    void warnsOfATruncatedFileWithoutNamingIt() throws IOException {
        try (var file = new RandomAccessFile(scan.toFile(), "rw")) {
            file.setLength(file.length() - 8);
        }
        assertThat(page("--recover").select(".warning").text()).contains("truncated");
        assertThat(Files.readString(report)).doesNotContain("Surname", folder.toString());
    }

    @Test
    void leavesTheImagesAsTheyAre() throws IOException {
        page();
        Invocation.succeeding("correct", scan, "-o", folder.resolve("plain.npy"));
        assertThat(folder.resolve("image.npy")).hasSameBinaryContentAs(folder.resolve("plain.npy"));
    }

    @Test
    void numbersSlicesAsTheScanDoesAndOmitsWhatAMethodLacks() throws IOException {
        Document page = page("--method", "linear", "--combine", "none", "--slices", 1, "--frames", 1);
        assertThat(page.select("h3").eachText()).containsExactly("Slice 1, frame 1");
        assertThat(page.select("figcaption").text()).doesNotContain("Low-rank", "Cost", "By slice", "By frame");
    }

    @Test
    void aFailedRunLeavesTheEarlierPage() throws IOException {
        Files.writeString(report, "earlier");
        try (var file = new RandomAccessFile(scan.toFile(), "rw")) {
            file.seek(file.length() - 4);
            file.writeInt(Integer.reverseBytes(Float.floatToIntBits(Float.NaN)));
        }
        String[] before = folder.toFile().list();
        assertThat(correct().status()).isOne();
        assertThat(report).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
    }

    @Test
    void refusesANameThatIsNoWebPage() {
        report = folder.resolve("truth.cfl");
        Invocation run = correct();
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("end its name in .html");
    }

    private Invocation correct(Object... options) {
        List<Object> words =
                new ArrayList<>(List.of("correct", scan, "-o", folder.resolve("image.npy"), "--report", report));
        words.addAll(List.of(options));
        return Invocation.of(words.toArray());
    }

    private Document page(Object... options) throws IOException {
        Invocation run = correct(options);
        assertThat(run.status()).as(run.err()).isZero();
        return Jsoup.parse(report);
    }
}
