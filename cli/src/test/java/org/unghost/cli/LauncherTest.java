package org.unghost.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real launcher in a miniature checkout, where scripts stand in for Maven and the JDK. */
class LauncherTest {
    private static final Path PROJECT = Path.of("..");

    @TempDir
    Path home;

    private Path checkout;
    private String jvmOptions = "-Xmx1g  -Dall=*";
    private String locale = "C.UTF-8";

    @BeforeEach
    void checkOut() throws IOException {
        checkout = home.resolve("a checkout");
        for (String file : List.of("unghost", "ci/toolchain.sh", "ci/jvm.sh")) {
            write(checkout.resolve(file), Files.readString(PROJECT.resolve(file)));
        }
        for (String file : List.of("pom.xml", "cli/pom.xml", "cli/src/main/Main.java", "jmh/src/main/Bench.java")) {
            write(checkout.resolve(file), "");
        }
        script(
                checkout.resolve("ci/mvn"),
                "echo noise; echo >>\"$HOME/builds\"; touch \"$HOME/a checkout/cli/target/unghost.jar\"");
        script(home.resolve("bin/mvn"), "");
        installJdk("jdk", "25.0.1");
        Files.createSymbolicLink(home.resolve("link"), checkout.resolve("unghost"));
    }

    @Test
    void becomesTheJvmWithItsArgumentsIntact() throws Exception {
        Process process = start("two words", "*");
        Invocation launch = finish(process);
        assertThat(launch.out().lines())
                .startsWith("jdk", Long.toString(process.pid()))
                .contains("--enable-native-access=ALL-UNNAMED", "-XX:+UseSerialGC")
                .containsSequence("-Xmx1g", "-Dall=*")
                .endsWith("two words", "*");
        assertThat(launch.err()).isEqualTo("Building unghost...\n");
    }

    @Test
    void buildsOnceWhenStartedTwiceAtOnce() throws Exception {
        Process first = start();
        Process second = start();
        assertThat(List.of(finish(first), finish(second))).allMatch(launch -> launch.status() == 0);
        assertThat(builds()).isOne();
    }

    @Test
    void buildsAgainOnlyWhenTheProductsSourcesChange() throws Exception {
        finish(start());
        backdateEverything();
        write(checkout.resolve("jmh/src/main/Bench.java"), "edited");
        assertThat(finish(start()).err()).isEmpty();

        write(checkout.resolve("cli/src/main/Main.java"), "edited");
        finish(start());
        assertThat(builds()).isEqualTo(2);

        backdateEverything();
        Files.delete(checkout.resolve("cli/src/main/Main.java"));
        finish(start());
        assertThat(builds()).isEqualTo(3);
    }

    @Test
    void showsAFailedBuildAndRunsNoStaleJar() throws Exception {
        finish(start());
        backdateEverything();
        write(checkout.resolve("pom.xml"), "edited");
        script(checkout.resolve("ci/mvn"), "echo cannot find symbol; exit 1");
        for (int attempt = 0; attempt < 2; attempt++) {
            Invocation launch = finish(start());
            assertThat(launch.status()).isOne();
            assertThat(launch.out()).isEmpty();
            assertThat(launch.err()).contains("cannot find symbol");
        }
    }

    @Test
    void passesOverOldJdksAndSaysWhatToInstall() throws Exception {
        Path toolchain = checkout.resolve("ci/toolchain.sh");
        write(toolchain, Files.readString(toolchain).replace("REQUIRED_JAVA=25", "REQUIRED_JAVA=900"));
        Invocation launch = finish(start());
        assertThat(launch.status()).isOne();
        assertThat(launch.err()).hasLineCount(1).contains("needs JDK 900", "Install");

        installJdk(".jdks/new", "901");
        assertThat(finish(start()).out()).startsWith(".jdks/new");
    }

    @Test
    void passesOnAllThatTheJvmSaysButItsNoticeOfTheVectorApi() throws Exception {
        finish(start());
        script(home.resolve("jdk/bin/java"), """
        echo 'WARNING: Using incubator modules: jdk.incubator.vector' >&2
        printf 'Unrecognized option' >&2""");
        assertThat(finish(start()).err()).isEqualTo("Unrecognized option\n");
    }

    @Test
    void leavesTheChoiceOfACollectorToTheUser() throws Exception {
        jvmOptions = "-XX:+UseZGC";
        assertThat(finish(start()).out().lines()).contains("-XX:+UseZGC").doesNotContain("-XX:+UseSerialGC");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "C", "xx_XX.UTF-8"})
    void givesTheJvmALocaleThatCanSpellNames(String given) throws Exception {
        locale = given;
        script(home.resolve("jdk/bin/java"), "locale charmap");
        assertThat(finish(start()).out()).isEqualTo("UTF-8\n");
    }

    @Test
    void startsFromTheCacheOnlyWhereTrainingWroteOne() throws Exception {
        assertThat(finish(start()).out()).doesNotContain("-XX:SharedArchiveFile=");

        Path cache = checkout.resolve("cli/target/unghost.jar.jsa");
        Files.delete(cache);
        script(home.resolve("jdk/bin/java"), """
                for word; do
                    case $word in
                        -XX:DumpLoadedClassList=* | -XX:SharedArchiveFile=*/cache) echo trained >"${word#*=}" ;;
                        *) echo "$word" ;;
                    esac
                done""");
        assertThat(finish(start()).out().lines()).contains("-XX:SharedArchiveFile=" + cache.toRealPath());
    }

    private void installJdk(String folder, String version) throws IOException {
        write(home.resolve(folder + "/release"), "IMPLEMENTOR=\"none\"\nJAVA_VERSION=\"" + version + "\"\n");
        script(home.resolve(folder + "/bin/javac"), "");
        script(home.resolve(folder + "/bin/java"), "printf '%s\\n' " + folder + " $$ \"$@\"");
    }

    private Process start(String... args) throws IOException {
        var builder = new ProcessBuilder(home.resolve("link").toString()).directory(home.toFile());
        builder.command().addAll(List.of(args));
        builder.environment().keySet().removeIf(name -> name.startsWith("LC_"));
        builder.environment().put("LANG", locale);
        builder.environment().put("HOME", home.toString());
        builder.environment().put("JAVA_HOME", home.resolve("jdk").toString());
        builder.environment().put("UNGHOST_JAVA_OPTS", jvmOptions);
        builder.environment().merge("PATH", home.resolve("bin").toString(), (path, bin) -> bin + ":" + path);
        return builder.start();
    }

    private static Invocation finish(Process process) throws IOException, InterruptedException {
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Invocation(process.waitFor(), out, err);
    }

    private int builds() throws IOException {
        return Files.readAllLines(home.resolve("builds")).size();
    }

    /** So that the next edit is newer even where the file system's clock is coarse. */
    private void backdateEverything() throws IOException {
        try (Stream<Path> files = Files.walk(checkout)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, FileTime.from(Instant.EPOCH));
            }
        }
    }

    private static void script(Path file, String commands) throws IOException {
        write(file, "#!/bin/sh\n" + commands + "\n");
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
}
