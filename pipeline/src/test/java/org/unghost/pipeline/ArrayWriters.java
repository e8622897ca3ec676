package org.unghost.pipeline;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.unghost.pipeline.Hdf5Writer.Datatype;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;

/** Writes interleaved complex values, in the order that they are given, as each array format. */
final class ArrayWriters {
    private ArrayWriters() {}

    static Path cfl(Path folder, float[] values, int... sizes) throws IOException {
        Path header = Files.createTempFile(folder, "array", ".hdr");
        Files.writeString(header, "# Dimensions\n" + join(sizes, " ") + "\n# Creator\nBART\n");
        return Files.write(
                Path.of(header.toString().replace(".hdr", ".cfl")),
                new Bytes().floats(values, 0, values.length).toArray());
    }

    static byte[] npy(float[] values, String type, boolean fortran, int... sizes) {
        String header = "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
                .formatted(type, fortran ? "True" : "False", join(sizes, ", "));
        boolean doubles = type.endsWith("16");
        ByteBuffer data = ByteBuffer.allocate(values.length * (doubles ? 8 : 4))
                .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (float value : values) {
            var _ = doubles ? data.putDouble(value) : data.putFloat(value);
        }
        Bytes start = new Bytes().text("\u0093NUMPY").u8(doubles ? 2 : 1, 0);
        return (doubles ? start.u32(header.length()) : start.u16(header.length()))
                .text(header)
                .add(data.array())
                .toArray();
    }

    /** The variables {@code raw.k}, {@code other} and a real one. */
    static Path mat5(Path folder, float[] values, int... sizes) throws IOException {
        Matrix matrix = Mat5.newComplex(sizes, MatlabType.Single);
        for (int i = 0; i < values.length / 2; i++) {
            matrix.setFloat(i, values[2 * i]);
            matrix.setImaginaryFloat(i, values[2 * i + 1]);
        }
        Path file = Files.createTempFile(folder, "array", ".mat");
        Mat5.writeToFile(
                Mat5.newMatFile()
                        .addArray("raw", Mat5.newStruct().set("k", matrix))
                        .addArray("other", Mat5.newComplex(2, 3))
                        .addArray("te", Mat5.newScalar(30)),
                file.toFile());
        return file;
    }

    /** The same variables as {@link #mat5}. */
    static Path mat73(Path folder, float[] values, int... sizes) {
        Hdf5Writer hdf = new Hdf5Writer();
        Datatype complex = Datatype.compound(
                4, List.of(Map.entry("real", Datatype.float32()), Map.entry("imag", Datatype.float32())));
        long[] reversed = IntStream.range(0, sizes.length)
                .mapToLong(i -> sizes[sizes.length - 1 - i])
                .toArray();
        long root = hdf.group(Map.of(
                "raw",
                        hdf.group(Map.of(
                                "k", hdf.dataset(complex, new Bytes().floats(values, 0, values.length), reversed))),
                "other", hdf.dataset(complex, new Bytes().zeros(48), 3, 2),
                "te", hdf.dataset(Datatype.float32(), new Bytes().f32(30), 1, 1)));
        return Fixtures.write(
                folder, hdf.file(new Bytes().text("MATLAB 7.3 MAT-file").padTo(512), root));
    }

    private static String join(int[] sizes, String between) {
        return Arrays.stream(sizes).mapToObj(Integer::toString).collect(joining(between));
    }
}
