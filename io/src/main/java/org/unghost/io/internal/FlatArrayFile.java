package org.unghost.io.internal;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.unghost.InvalidScanException;
import org.unghost.io.array.ArrayFile;
import org.unghost.io.array.ComplexArray;
import org.unghost.io.array.Variable;

/** A file whose one array lies in a single run of bytes up to its end. */
abstract class FlatArrayFile implements ArrayFile {
    private static final int ELEMENTS_CONVERTED_AT_ONCE = 1 << 13;

    private final BinaryFile file;
    private final long start;
    private final ElementType type;
    private final Variable variable;

    FlatArrayFile(BinaryFile file, long start, ElementType type, Variable variable) {
        this.file = file;
        this.start = start;
        this.type = type;
        this.variable = variable;
        long expected = variable.elements() * type.bytes();
        if (file.size() - start > expected) {
            throw new InvalidScanException(
                    "%s holds %d bytes of samples, more than the %d of its header's %s; give it the header that belongs to it, or export it again"
                            .formatted(file.path(), file.size() - start, expected, variable));
        }
    }

    @Override
    public final List<Variable> variables() {
        return List.of(variable);
    }

    @Override
    public final ComplexArray open(Variable wanted) {
        return new ComplexArray(variable, (file.size() - start) / type.bytes(), this::read);
    }

    private void read(long first, int count, MemorySegment target) {
        if (type.isNative() && target.isNative()) {
            file.read(start + first * type.bytes(), target.asByteBuffer());
            return;
        }
        for (long done = 0; done < count; done += ELEMENTS_CONVERTED_AT_ONCE) {
            int bytes = (int) Math.min(ELEMENTS_CONVERTED_AT_ONCE, count - done) * type.bytes();
            type.convert(
                    file.read(start + (first + done) * type.bytes(), bytes),
                    target.asSlice(done * ComplexArray.ELEMENT_BYTES));
        }
    }

    @Override
    public final void close() {
        file.close();
    }
}
