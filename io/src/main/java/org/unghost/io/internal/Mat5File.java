package org.unghost.io.internal;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.unghost.InvalidScanException;
import org.unghost.io.array.ArrayFile;
import org.unghost.io.array.ComplexArray;
import org.unghost.io.array.Variable;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** A MATLAB file up to version 7. Each variable is compressed as a whole, so the complex ones are held in memory. */
public final class Mat5File implements ArrayFile {
    /** Deflate cannot shrink anything by more. */
    private static final long GREATEST_COMPRESSION = 1032;

    private static final int HEADER_BYTES = 128;
    private static final int TAG_BYTES = 8;

    private final Map<Variable, Matrix> arrays = new LinkedHashMap<>();

    private Mat5File() {}

    /** Reads a file's complex arrays, in structs too. */
    public static ArrayFile open(Path path) {
        requireWhole(path);
        // The library's own file source asks for permission to write.
        try (InputStream bytes = new BufferedInputStream(Files.newInputStream(path));
                Source source = Sources.wrapInputStream(bytes)) {
            MatFile content = Mat5.newReader(source)
                    .disableSubsystemProcessing()
                    .setBufferAllocator(new BoundedAllocator(Files.size(path) * GREATEST_COMPRESSION))
                    .setEntryFilter(entry -> entry.isComplex() || entry.getType() == MatlabType.Structure)
                    .readMat();
            Mat5File file = new Mat5File();
            content.getEntries().forEach(entry -> file.collect(entry.getName(), entry.getValue()));
            return file;
        } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
            InvalidScanException failure = new InvalidScanException(path + " is a damaged MATLAB file"
                    + (e instanceof OutOfMemoryError ? ", or too large for memory" : "")
                    + "; save it again with -v7.3");
            failure.addSuppressed(e);
            throw failure;
        }
    }

    /** After the header, each variable is a type, a length and that many bytes. */
    private static void requireWhole(Path path) {
        try (BinaryFile file = BinaryFile.open(path)) {
            boolean little = file.read(HEADER_BYTES - 2, 2).get() == 'I';
            for (long at = HEADER_BYTES; at < file.size(); ) {
                ByteBuffer tag =
                        file.read(at, TAG_BYTES).order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
                int length = tag.getInt(Integer.BYTES);
                if (!file.holds(at + TAG_BYTES, length)) {
                    throw file.truncated();
                }
                at += TAG_BYTES + (long) length;
            }
        }
    }

    private void collect(String name, Array array) {
        if (array instanceof Matrix matrix && matrix.isComplex() && !(array instanceof Sparse)) {
            List<Long> shape =
                    Arrays.stream(matrix.getDimensions()).asLongStream().boxed().toList();
            arrays.put(new Variable(name, shape, true), matrix);
        } else if (array instanceof Struct struct && struct.getNumElements() == 1) {
            struct.getFieldNames().forEach(field -> collect(name + "." + field, struct.get(field)));
        }
    }

    @Override
    public List<Variable> variables() {
        return List.copyOf(arrays.keySet());
    }

    @Override
    public ComplexArray open(Variable variable) {
        Matrix matrix = requireNonNull(arrays.get(variable));
        long available = Math.min(variable.elements(), matrix.getNumElements());
        return new ComplexArray(variable, available, (first, count, target) -> {
            for (int i = 0; i < count; i++) {
                target.setAtIndex(JAVA_FLOAT_UNALIGNED, 2L * i, matrix.getFloat((int) first + i));
                target.setAtIndex(JAVA_FLOAT_UNALIGNED, 2L * i + 1, matrix.getImaginaryFloat((int) first + i));
            }
        });
    }

    @Override
    public String format() {
        return "MATLAB 5";
    }

    @Override
    public void close() {
        arrays.clear();
    }

    /** Refuses more memory than the file could unpack to. */
    private static final class BoundedAllocator implements BufferAllocator {
        private long left;

        BoundedAllocator(long bytes) {
            left = bytes;
        }

        @Override
        public ByteBuffer allocate(int bytes) {
            left -= bytes;
            if (bytes < 0 || left < 0) {
                throw new IllegalArgumentException("a variable claims more bytes than the file can hold");
            }
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
