package org.unghost.jmh.server;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.unghost.Corrector;
import org.unghost.scan.EpiScan;
import org.unghost.scan.ScanInput;
import org.unghost.scan.ScanOutput;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.SimulatedKSpace;
import org.unghost.simulator.SimulatedSlice;

/** A simulated scan in temporary BART files, corrected as {@code unghost correct} does it. */
final class ScanOnDisk implements AutoCloseable {
    private final Scenario scenario;
    private final Path folder;

    ScanOnDisk(Scenario scenario) throws IOException {
        this.scenario = scenario;
        folder = Files.createTempDirectory("unghost-benchmark");
        write("scan", scenario.frames(), (slice, arena) -> slice.kSpace(arena));
        write("acs", 1, (slice, arena) -> slice.calibration(arena).getFirst());
    }

    private void write(String name, int frames, BiFunction<SimulatedSlice, Arena, SimulatedKSpace> part)
            throws IOException {
        int lines = 0;
        try (FileChannel file = FileChannel.open(
                folder.resolve(name + ".cfl"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            for (int slice = 0; slice < scenario.slices(); slice++) {
                SimulatedSlice first = scenario.slice(slice);
                for (int frame = 0; frame < frames; frame++) {
                    try (Arena arena = Arena.ofConfined()) {
                        SimulatedKSpace kSpace = part.apply(first.frame(frame), arena);
                        lines = kSpace.lines();
                        for (ByteBuffer bytes = kSpace.data().asByteBuffer(); bytes.hasRemaining(); ) {
                            file.write(bytes);
                        }
                    }
                }
            }
        }
        Files.writeString(
                folder.resolve(name + ".hdr"),
                "# Dimensions\n%d %d 1 %d 1 1 1 1 1 1 %d 1 1 %d\n"
                        .formatted(scenario.samples(), lines, scenario.coils(), frames, scenario.slices()));
    }

    double imagesPerSecond(Corrector corrector) throws IOException {
        long start = System.nanoTime();
        try (EpiScan scan = EpiScan.open(ScanInput.builder(folder.resolve("scan.cfl"))
                .calibration(folder.resolve("acs.cfl"))
                .build())) {
            scan.correct(corrector, ScanOutput.to(folder.resolve("images.cfl")));
        }
        return scenario.slices() * scenario.frames() / BenchmarkClient.secondsSince(start);
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }
}
