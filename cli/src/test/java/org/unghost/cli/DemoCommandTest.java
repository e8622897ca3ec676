package org.unghost.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
    @TempDir
    Path folder;

    @Test
    void removesTheGhostAndShowsIt() throws IOException {
        Path demo = folder.resolve("new/demo");
        String out = Invocation.succeeding("demo", "-o", demo).out();
        for (String figure : new String[] {"ghost level", "error against the truth"}) {
            Matcher row = Pattern.compile(figure + " +([0-9.]+)% +([0-9.]+)%").matcher(out);
            assertThat(row.find()).as(out).isTrue();
            assertThat(Double.parseDouble(row.group(1))).as(figure).isGreaterThan(20);
            assertThat(Double.parseDouble(row.group(2))).as(figure).isBetween(0.1, 4.0);
        }

        // Just above the head, where only its ghost can lie.
        BufferedImage picture = ImageIO.read(demo.resolve("before-after.png").toFile());
        assertThat(picture.getRGB(260, 150) & 0xff).as("before").isGreaterThan(40);
        assertThat(picture.getRGB(660, 150) & 0xff).as("after").isLessThan(10);

        Path again = folder.resolve("again.nii.gz");
        Invocation.succeeding("correct", demo.resolve("scan.cfl"), "--acs", demo.resolve("acs.cfl"), "-o", again);
        assertThat(demo.resolve("corrected.nii.gz")).hasSameBinaryContentAs(again);
    }

    @Test
    void saysWhenAFileIsInTheFoldersPlace() throws IOException {
        Path file = Files.writeString(folder.resolve("notes"), "keep");
        Invocation run = Invocation.of("demo", "-o", file);
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("notes: a file is in the way");
        assertThat(file).hasContent("keep");
    }
}
