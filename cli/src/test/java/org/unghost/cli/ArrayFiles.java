package org.unghost.cli;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.unghost.simulator.SimulatedSlice;

/** BART files, written and read without the product's help. */
final class ArrayFiles {
    private ArrayFiles() {}

    static Path write(Path folder, String name, String dimensions, MemorySegment... parts) throws IOException {
        Files.writeString(folder.resolve(name + ".hdr"), "# Dimensions\n" + dimensions + "\n");
        Path path = folder.resolve(name + ".cfl");
        try (OutputStream file = Files.newOutputStream(path)) {
            for (MemorySegment part : parts) {
                file.write(part.toArray(JAVA_BYTE));
            }
        }
        return path;
    }

    /** Every line of a slice in both polarities. */
    static Path writeDualPolarity(Path folder, SimulatedSlice slice) throws IOException {
        return write(
                folder,
                "dual",
                "%d %d 1 %d 1 2"
                        .formatted(
                                slice.scenario().columns(),
                                slice.scenario().rows(),
                                slice.scenario().coils()),
                slice.completeKSpace(Arena.ofAuto(), 0, false).data(),
                slice.completeKSpace(Arena.ofAuto(), 0, true).data());
    }

    static float[] read(Path path) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN);
        float[] values = new float[bytes.remaining() / Float.BYTES];
        bytes.asFloatBuffer().get(values);
        return values;
    }
}
