package org.unghost.bindings.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A JVM with a home of its own, and none of our settings in its environment. */
final class ChildJvm {
    private ChildJvm() {}

    static ProcessBuilder onClassPath(Path home, List<String> options, Class<?> main) throws URISyntaxException {
        List<String> all = new ArrayList<>(options);
        all.addAll(List.of(
                "--enable-native-access=ALL-UNNAMED",
                "--class-path",
                origin(Libraries.class) + File.pathSeparator + origin(main)));
        return of(home, all, main);
    }

    static ProcessBuilder of(Path home, List<String> options, Class<?> main) {
        var builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.command().addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:ErrorFile=" + home.resolve("crash.log")));
        builder.command().addAll(options);
        builder.command().add(main.getName());
        builder.environment().put("HOME", home.toString());
        builder.environment().remove("XDG_CACHE_HOME");
        builder.environment().remove("OPENBLAS_NUM_THREADS");
        return builder.redirectErrorStream(true);
    }

    static String output(Process process) throws IOException, InterruptedException {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    static Path origin(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
