package org.unghost.bindings.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.unghost.bindings.loader.ChildJvm.origin;
import static org.unghost.bindings.loader.ChildJvm.output;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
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
        Process second = ChildJvm.of(
                        home,
                        List.of(
                                "--module-path",
                                origin(Libraries.class).toString(),
                                "--add-modules=org.unghost.bindings",
                                "--enable-native-access=org.unghost.bindings",
                                "--class-path",
                                origin(Probe.class).toString()),
                        Probe.class)
                .start();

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
        String output = output(onClassPath("-Djava.io.tmpdir=" + blocked));
        assertThat(output).contains("XDG_CACHE_HOME").containsPattern("refused: |(?s)shares OpenBLAS.*eigenvalue 3");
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
    void usesInstalledLibrariesWhereTheBundledOnesCannotLoad() throws Exception {
        // Those of the other processor fail in the loader, as they would for want of a symbol.
        String other = "amd64".equals(System.getProperty("os.arch")) ? "aarch64" : "amd64";
        Path installed = NativeLibraries.describe().paths().getFirst().getParent();
        var child = ChildJvm.onClassPath(home, List.of("-Djava.io.tmpdir=" + home), Probe.class);
        child.command().add(other);
        child.environment().put("LD_LIBRARY_PATH", String.valueOf(installed));
        assertThat(output(child.start()))
                .contains("eigenvalue 3", "the bundled ones failed", installed + "/libopenblas")
                .doesNotContain("WARNING");
    }

    @Test
    void namesThePackagesWhereNothingLoads() throws Exception {
        Files.writeString(home.resolve("libopenblas.so.0"), "no library");
        var child = ChildJvm.onClassPath(home, List.of(), Probe.class);
        child.command().add("sparc");
        child.environment().put("LD_LIBRARY_PATH", home.toString());
        assertThat(output(child.start()))
                .contains("refused: ", "none are bundled", "libopenblas0-pthread", "unghost.libraries");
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
        return ChildJvm.onClassPath(home, List.of(options), Probe.class).start();
    }
}
