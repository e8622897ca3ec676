package org.unghost.spark;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unghost.simulator.Preset;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.writers.RawFormat;
import org.unghost.writers.SimulatedScan;

/** The jar under spark-submit, on two executor processes. {@code spark/run test} runs this. */
@Tag("cluster")
class ClusterTest {
    private static final int SCANS = 20;
    private static final int SPLIT_SCANS = 10;
    private static final int PARTS_EACH = 3;

    @TempDir
    static Path folder;

    private static SimulatedStudy study;
    private Process job;

    @BeforeAll
    static void simulate() throws IOException {
        study = new SimulatedStudy(folder);
        for (int scan = 0; scan < SCANS; scan++) {
            ScenarioBuilder run = Preset.FMRI
                    .builder()
                    .matrix(48, 48)
                    .coils(8)
                    .slices(scan < SPLIT_SCANS ? 2 * PARTS_EACH : 2)
                    .frames(10)
                    .seed(scan);
            study.add(
                    "sub-%02d/run".formatted(scan),
                    List.of(RawFormat.values()).get(scan % 3),
                    scan == 1 ? SimulatedStudy.multiband(run) : SimulatedScan.of(run.build()));
        }
    }

    @AfterEach
    void endWhatWasStarted() {
        job.descendants().forEach(ProcessHandle::destroyForcibly);
        job.destroyForcibly();
    }

    @Test
    void twoExecutorsGiveTheOutputsOfCorrectAndGoOnAfterBadFiles() throws Exception {
        Path out = folder.resolve("plain");
        Path damaged = Files.write(study.raw().resolve("damaged.dat"), new byte[100]);
        Path absent = Files.createSymbolicLink(study.raw().resolve("absent.dat"), folder.resolve("absent"));
        try {
            submit(out);
            assertThat(end(out, 1))
                    .contains(
                            "correct parts: " + (SPLIT_SCANS * PARTS_EACH + SCANS - SPLIT_SCANS),
                            "20 corrected, 0 unchanged, 0 skipped, 2 failed");
        } finally {
            Files.delete(damaged);
            Files.delete(absent);
        }
        study.assertCorrectedIn(out);
        submit(out);
        assertThat(end(out, 0)).contains("0 corrected, 20 unchanged");
    }

    @Test
    void anExecutorThatIsEndedHalfwayLeavesNoTrace() throws Exception {
        Path out = folder.resolve("interrupted");
        submit(out);
        while (job.isAlive() && partsBegun(out) < SPLIT_SCANS * PARTS_EACH / 2) {
            Thread.sleep(10);
        }
        List<ProcessHandle> executors =
                job.descendants().filter(ClusterTest::isExecutor).toList();
        assertThat(executors).as(Files.readString(log(out))).hasSize(2);
        executors.getFirst().destroyForcibly();
        assertThat(end(out, 0)).contains("Lost task", "ExecutorLostFailure", "20 corrected");
        study.assertCorrectedIn(out);
    }

    /** {@link ProcessHandle.Info} cuts long command lines short. */
    private static boolean isExecutor(ProcessHandle process) {
        try {
            return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"))
                    .contains("CoarseGrainedExecutorBackend");
        } catch (IOException _) {
            return false;
        }
    }

    private static long partsBegun(Path out) {
        try (Stream<Path> attempts = Files.list(out.resolve(".unghost/work"))) {
            return attempts.filter(attempt -> Files.exists(attempt.resolve("part")))
                    .count();
        } catch (IOException | UncheckedIOException _) {
            return 0;
        }
    }

    private void submit(Path out) throws IOException {
        job = new ProcessBuilder(
                        "./run",
                        "submit",
                        study.raw().toString(),
                        "-o",
                        out.toString(),
                        "--reports",
                        "--task-images",
                        "20")
                .redirectErrorStream(true)
                .redirectOutput(log(out).toFile())
                .start();
    }

    private String end(Path out, int status) throws IOException, InterruptedException {
        assertThat(job.waitFor(10, MINUTES)).isTrue();
        String log = Files.readString(log(out));
        assertThat(job.exitValue()).as(log).isEqualTo(status);
        return log;
    }

    private static Path log(Path out) {
        return Path.of(out + ".log");
    }
}
