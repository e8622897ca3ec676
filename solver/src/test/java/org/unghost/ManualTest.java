package org.unghost;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unghost.simulator.CalibrationKind;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.SimulatedSlice;
import org.unghost.solver.Fixtures;

/** Compiles and runs the Java examples of the manual, as they are printed there. */
class ManualTest {
    @TempDir
    Path folder;

    @Test
    void theReadmesExampleRemovesAGhost() throws Exception {
        SimulatedSlice scan = Scenario.builder().matrix(40, 48).build().slice(0);
        float[] kSpace = scan.kSpace(Fixtures.HEAP).data().toArray(JAVA_FLOAT);

        Object image = run("README.md", kSpace, 40, 48, 8);

        assertThat(scan.error(MemorySegment.ofArray((float[]) image))).isLessThan(0.03);
    }

    @Test
    void theEmbeddingExampleCorrectsASeries() throws Exception {
        Scenario scenario = Scenario.builder()
                .matrix(40, 48)
                .acceleration(2)
                .frames(2)
                .calibration(CalibrationKind.CARTESIAN)
                .build();
        SimulatedSlice scan = scenario.slice(0);
        KSpace reference = Fixtures.kSpace(scan.calibration(Fixtures.HEAP).getFirst());
        List<KSpace> frames = List.of(
                Fixtures.slice(scan).kSpace(), Fixtures.slice(scan.frame(1)).kSpace());

        try (Corrector corrector = Corrector.open(Settings.defaults())) {
            List<?> images = (List<?>) run("docs/embedding.md", corrector, reference, frames, scenario.acquiredLines());

            assertThat(images)
                    .hasSize(2)
                    .allSatisfy(image -> assertThat(scan.error(MemorySegment.ofArray((float[]) image)))
                            .isLessThan(0.03));
        }
    }

    /** Calls the one method that a page's Java blocks declare. */
    private Object run(String page, Object... arguments) throws Exception {
        List<String> blocks = Pattern.compile("```java\n(static .*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("..", page)))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(blocks).hasSize(1);
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                "import java.util.*; import org.unghost.*; public class Example { public " + blocks.getFirst() + "}");
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, "-proc:none", source.toString());
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            var example = loader.loadClass("Example").getDeclaredMethods()[0];
            return example.invoke(null, arguments);
        }
    }
}
