package org.unghost.cli;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntUnaryOperator;
import org.unghost.simulator.Ramps;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.simulator.SimulatedSlice;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;

/** The files that the examples in the first release's manual read, in the layouts that those describe. */
final class ReleasedInputs {
    private static final int SIZE = 24;
    private static final int COILS = 4;
    private static final int PIXELS = SIZE * SIZE;

    private ReleasedInputs() {}

    static void writeInto(Path folder) throws IOException {
        Arena arena = Arena.ofAuto();
        ScenarioBuilder scan = Scenario.builder().matrix(SIZE, SIZE).coils(COILS);
        SimulatedSlice slice = scan.build().slice(0);
        ArrayFiles.write(
                folder,
                "scan",
                SIZE + " " + SIZE + " 1 " + COILS,
                slice.kSpace(arena).data());
        float[] ghosted = slice.kSpace(arena).data().toArray(JAVA_FLOAT);
        writeNumPy(folder.resolve("run.npy"), "False, 'shape': (1, 1, 4, 24, 24)", ghosted);
        writeNumPy(
                folder.resolve("both.npy"),
                "True, 'shape': (24, 24, 4, 2)",
                slice.completeKSpace(arena, 0, false).data().toArray(JAVA_FLOAT),
                slice.completeKSpace(arena, 0, true).data().toArray(JAVA_FLOAT));

        IntUnaryOperator inOrderOfTime = i -> i / SIZE % 2 == 0 ? i : i / SIZE * SIZE + SIZE - 1 - i % SIZE;
        writeMatlab(folder.resolve("echoes.mat"), "y", new int[] {PIXELS, 1}, ghosted, inOrderOfTime);

        int samples = 2 * SIZE;
        float[] ramped =
                scan.ramps(Ramps.TYPICAL).build().slice(0).kSpace(arena).data().toArray(JAVA_FLOAT);
        writeMatlab(folder.resolve("epi.mat"), "data", new int[] {samples, COILS, SIZE, 2}, ramped, i -> {
            int coil = i / samples % COILS;
            int line = i / samples / COILS % SIZE;
            int polarity = i / samples / COILS / SIZE;
            return line % 2 == polarity ? (coil * SIZE + line) * samples + i % samples : -1;
        });
    }

    private static void writeNumPy(Path path, String orderAndShape, float[]... parts) throws IOException {
        byte[] header = "%-117s\n"
                .formatted("{'descr': '<c8', 'fortran_order': " + orderAndShape + "}")
                .getBytes(US_ASCII);
        ByteBuffer file = ByteBuffer.allocate(128 + Float.BYTES * parts.length * parts[0].length)
                .order(LITTLE_ENDIAN);
        file.put((byte) 0x93)
                .put("NUMPY\1\0".getBytes(US_ASCII))
                .putShort((short) header.length)
                .put(header);
        var floats = file.asFloatBuffer();
        for (float[] part : parts) {
            floats.put(part);
        }
        Files.write(path, file.array());
    }

    /** The source of an entry is its index among the samples, or negative for a zero. */
    private static void writeMatlab(Path path, String name, int[] shape, float[] samples, IntUnaryOperator source)
            throws IOException {
        Matrix matrix = Mat5.newComplex(shape, MatlabType.Single);
        for (int i = 0; i < matrix.getNumElements(); i++) {
            int from = source.applyAsInt(i);
            if (from >= 0) {
                matrix.setFloat(i, samples[2 * from]);
                matrix.setImaginaryFloat(i, samples[2 * from + 1]);
            }
        }
        Mat5.writeToFile(Mat5.newMatFile().addArray(name, matrix), path.toFile());
    }
}
