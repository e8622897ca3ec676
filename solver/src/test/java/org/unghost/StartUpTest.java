package org.unghost;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a service learns as it opens its first corrector, in a JVM of its own. */
class StartUpTest {
    private static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";
    private static final String VECTORS = "--add-modules=jdk.incubator.vector";

    /** Opens two correctors, and corrects nothing. */
    static final class Service {
        private Service() {}

        public static void main(String[] args) {
            for (int attempt = 0; attempt < 2; attempt++) {
                try (Corrector _ = Corrector.open(Settings.defaults())) {
                    System.out.println("opened");
                } catch (UnsupportedPlatformException e) {
                    System.out.println("refused: " + e.getMessage());
                    System.clearProperty("unghost.libraries");
                }
            }
        }
    }

    @Test
    void missingLibrariesFailTheOpeningAndTheNextOneTriesAgain(@TempDir Path empty) throws Exception {
        assertThat(run(NATIVE_ACCESS, VECTORS, "-Dunghost.libraries=" + empty))
                .containsSubsequence("refused: ", "libopenblas0-pthread", "opened")
                .doesNotContain("Vector API");
    }

    @Test
    void deniedNativeAccessNamesTheFlag() throws Exception {
        assertThat(run("--illegal-native-access=deny", VECTORS))
                .contains("refused: ", NATIVE_ACCESS)
                .doesNotContain("opened");
    }

    @Test
    void aMissingVectorApiIsLoggedOnceWithTheFlag() throws Exception {
        assertThat(run(NATIVE_ACCESS))
                .containsOnlyOnce("--add-modules jdk.incubator.vector")
                .containsSubsequence("opened", "opened");
    }

    private static String run(String... options) throws IOException, InterruptedException {
        var builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.command().addAll(List.of(options));
        String path =
                System.getProperty("java.class.path") + File.pathSeparator + System.getProperty("jdk.module.path", "");
        builder.command().addAll(List.of("--class-path", path, Service.class.getName()));
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
