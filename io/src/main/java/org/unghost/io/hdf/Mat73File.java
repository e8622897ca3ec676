package org.unghost.io.hdf;

import static java.util.Objects.requireNonNull;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.unghost.io.array.ArrayFile;
import org.unghost.io.array.ComplexArray;
import org.unghost.io.array.Variable;
import org.unghost.io.internal.ComplexType;

/** A MATLAB 7.3 file: HDF5 in which each variable is a dataset with its axes reversed, and a struct is a group. */
public final class Mat73File implements ArrayFile {
    private static final int DEEPEST_STRUCT = 4;

    private final Hdf5 hdf;
    private final Map<String, Dataset> arrays = new TreeMap<>();
    private final List<Variable> variables;

    private Mat73File(Hdf5 hdf) {
        this.hdf = hdf;
        collect(hdf.read(root -> root), "", 0);
        variables = arrays.entrySet().stream()
                .map(entry -> new Variable(entry.getKey(), shape(entry.getValue()), true))
                .toList();
    }

    /** Opens a file and lists its complex arrays. */
    public static ArrayFile open(Path path) {
        return Hdf5.handTo(path, Mat73File::new);
    }

    private void collect(Group group, String prefix, int depth) {
        for (Node node : group) {
            if (node instanceof Dataset dataset && type(dataset).isPresent()) {
                arrays.put(prefix + node.getName(), dataset);
            } else if (node instanceof Group struct && !node.getName().startsWith("#") && depth < DEEPEST_STRUCT) {
                collect(struct, prefix + node.getName() + ".", depth + 1);
            }
        }
    }

    private static List<Long> shape(Dataset dataset) {
        return Arrays.stream(dataset.getDimensionsAsLong()).boxed().toList().reversed();
    }

    private static Optional<ComplexType> type(Dataset dataset) {
        Optional<CompoundDataMember> real = Hdf5.member(dataset.getDataType(), "real")
                .filter(part -> part.getOffset() == 0
                        && 2 * part.getDataType().getSize()
                                == dataset.getDataType().getSize());
        return real.flatMap(part -> switch (part.getDataType()) {
            case FloatingPoint number -> ComplexType.ofFloats(number.getSize(), number.getByteOrder());
            case FixedPoint number
            when number.isSigned() -> ComplexType.ofIntegers(number.getSize(), number.getByteOrder());
            default -> Optional.empty();
        });
    }

    @Override
    public ComplexArray open(Variable variable) {
        Dataset dataset = requireNonNull(arrays.get(variable.name()));
        ComplexType type = type(dataset).orElseThrow();
        Optional<ByteBuffer> compact = hdf.compactBytes(dataset);
        if (compact.isPresent() && compact.get().remaining() / type.bytes() < variable.elements()) {
            throw Hdf5.damaged(hdf.path());
        }
        return new ComplexArray(variable, variable.elements(), (first, count, target) -> {
            if (compact.isPresent()) {
                type.convert(compact.get().slice((int) first * type.bytes(), count * type.bytes()), target);
            } else {
                readRun(dataset, type, first, target);
            }
        });
    }

    /** HDF5 reads blocks, so a run of elements is cut into the largest blocks that it is made of. */
    private void readRun(Dataset dataset, ComplexType type, long first, MemorySegment target) {
        long[] sizes = dataset.getDimensionsAsLong();
        long count = target.byteSize() / ComplexArray.ELEMENT_BYTES;
        for (long done = 0; done < count; ) {
            long[] origin = new long[sizes.length];
            int[] extent = new int[sizes.length];
            long rest = first + done;
            long elements = 1;
            boolean growing = true;
            for (int axis = sizes.length - 1; axis >= 0; axis--) {
                origin[axis] = rest % sizes[axis];
                rest /= sizes[axis];
                extent[axis] = growing ? (int) Math.min(sizes[axis] - origin[axis], (count - done) / elements) : 1;
                growing &= extent[axis] == sizes[axis];
                elements *= extent[axis];
            }
            type.convert(hdf.block(dataset, origin, extent), target.asSlice(done * ComplexArray.ELEMENT_BYTES));
            done += elements;
        }
    }

    @Override
    public List<Variable> variables() {
        return variables;
    }

    @Override
    public String format() {
        return "MATLAB 7.3";
    }

    @Override
    public void close() {
        hdf.close();
    }
}
