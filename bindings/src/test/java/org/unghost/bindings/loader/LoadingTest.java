package org.unghost.bindings.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unghost.bindings.NativeLibraries;
import org.unghost.probe.Probe;

/** Loading happens once for a class loader, so these tests start processes or class loaders of their own. */
class LoadingTest {
    @TempDir
    Path home;

    @Test
    void twoProcessesFillOneCacheAtOnce() throws Exception {
        Process first = onClassPath();
        Process second = start(List.of(
                "--module-path",
                origin(Libraries.class).toString(),
                "--add-modules=org.unghost.bindings",
                "--enable-native-access=org.unghost.bindings",
                "--class-path",
                origin(Probe.class).toString()));

        String cache = home.resolve(".cache/unghost").toString();
        assertThat(output(first)).contains("eigenvalue 3", "module null", "threads 1", cache);
        assertThat(output(second)).contains("eigenvalue 3", "module org.unghost.bindings", cache);
        try (Stream<Path> files = Files.walk(home)) {
            assertThat(files.filter(Files::isRegularFile))
                    .hasSameSizeAs(NativeLibraries.describe().paths());
        }
    }

    @Test
    void fallsBackOnTheTemporaryDirectory() throws Exception {
        Files.createFile(home.resolve(".cache"));
        Path temporary = Files.createDirectory(home.resolve("tmp"));
        assertThat(output(onClassPath("-Djava.io.tmpdir=" + temporary)))
                .contains("eigenvalue 3", temporary.resolve("unghost-").toString());
    }

    @Test
    void leavesNothingBehindWhereBothCachesAreUnusable() throws Exception {
        Path blocked = Files.createFile(home.resolve(".cache"));
        Path taken = Files.createFile(home.resolve("unghost-" + Files.getAttribute(home, "unix:uid")));
        assertThat(output(onClassPath("-Djava.io.tmpdir=" + home))).contains("eigenvalue 3");
        try (Stream<Path> files = Files.list(home)) {
            assertThat(files).containsExactlyInAnyOrder(blocked, taken);
        }
    }

    @Test
    void namesTheRemedyWhereNothingIsWritable() throws Exception {
        Path blocked = Files.createFile(home.resolve(".cache"));
        assertThat(output(onClassPath("-Djava.io.tmpdir=" + blocked))).contains("refused: ", "XDG_CACHE_HOME");
    }

    @Test
    void usesInstalledLibrariesWhenTold() throws Exception {
        Path installed = NativeLibraries.describe().paths().getFirst().getParent();
        String searchPath = home + File.pathSeparator + installed;
        assertThat(output(onClassPath("-Dunghost.libraries=" + searchPath)))
                .contains("eigenvalue 3", installed.toString());
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void namesAnInstalledLibraryThatIsMissingOrUnfit() throws Exception {
        String option = "-Dunghost.libraries=" + home;
        assertThat(output(onClassPath(option))).contains("refused: libopenblas.so is not in");

        Path fftw = NativeLibraries.describe().paths().getLast();
        Files.copy(fftw, home.resolve("libfftw3f.so.3"));
        Files.copy(fftw, home.resolve("libopenblas.so.0"));
        assertThat(output(onClassPath(option))).contains("refused: ", "has no LAPACKE");
    }

    @Test
    void servesASecondClassLoader() throws Exception {
        String kernel = NativeLibraries.describe().blasKernel();
        URL[] classes = {origin(Libraries.class).toUri().toURL()};
        try (var loader = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader())) {
            Object description = loader.loadClass(NativeLibraries.class.getName())
                    .getMethod("describe")
                    .invoke(null);
            assertThat(description)
                    .isNotInstanceOf(NativeLibraries.Description.class)
                    .asString()
                    .contains(kernel);
        }
    }

    private Process onClassPath(String... options) throws IOException, URISyntaxException {
        List<String> all = new ArrayList<>(List.of(options));
        all.addAll(List.of(
                "--enable-native-access=ALL-UNNAMED",
                "--class-path",
                origin(Libraries.class) + File.pathSeparator + origin(Probe.class)));
        return start(all);
    }

    private Process start(List<String> options) throws IOException {
        var builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.command().addAll(options);
        builder.command().add(Probe.class.getName());
        builder.environment().put("HOME", home.toString());
        builder.environment().remove("XDG_CACHE_HOME");
        builder.environment().remove("OPENBLAS_NUM_THREADS");
        return builder.redirectErrorStream(true).start();
    }

    private static String output(Process process) throws IOException, InterruptedException {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private static Path origin(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
