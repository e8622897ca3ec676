package org.unghost.io.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.unghost.InvalidScanException;
import org.unghost.io.array.ArrayFile;
import org.unghost.io.array.Variable;

/** NumPy's format, versions 1 to 3: a signature, a Python dictionary as text, and the elements. */
public final class NpyFile extends FlatArrayFile {
    private static final int VERSION_AT = 6;
    private static final int LENGTH_AT = 8;
    private static final int LONGEST_HEADER = 1 << 16;
    private static final Pattern COMPLEX = entry("descr", "['\"]([<>=|]?)c(8|16)['\"]");
    private static final Pattern FORTRAN = entry("fortran_order", "(True|False)");
    private static final Pattern SHAPE = entry("shape", "\\(([0-9L, ]{1,400})\\)");
    private static final Pattern SIZE = Pattern.compile("[0-9]{1,18}");

    private NpyFile(BinaryFile file, long start, ComplexType type, Variable variable) {
        super(file, start, type, variable);
    }

    /** Opens a file of complex64 or complex128. */
    public static ArrayFile open(Path path) {
        return BinaryFile.handTo(path, NpyFile::parse);
    }

    private static NpyFile parse(BinaryFile file) {
        ByteBuffer start = file.read(0, LENGTH_AT + Integer.BYTES);
        boolean shortLength = start.get(VERSION_AT) == 1;
        int length = shortLength ? Short.toUnsignedInt(start.getShort(LENGTH_AT)) : start.getInt(LENGTH_AT);
        if (length < 0 || length > LONGEST_HEADER) {
            throw file.damaged("its header claims " + length + " bytes");
        }
        int textAt = LENGTH_AT + (shortLength ? Short.BYTES : Integer.BYTES);
        String text = new String(file.read(textAt, length).array(), ISO_8859_1);
        Matcher fortran = FORTRAN.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        Matcher complex = COMPLEX.matcher(text);
        if (!fortran.find() || !shape.find()) {
            throw file.damaged("its header gives no shape or order");
        }
        if (!complex.find()) {
            throw new InvalidScanException(
                    file.path() + " holds no complex numbers; save k-space as complex64 or complex128");
        }
        ByteOrder order = complex.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        ComplexType type = new ComplexType(Integer.parseInt(complex.group(2)) / 2, false, order);
        List<Long> sizes = SIZE.matcher(shape.group(1))
                .results()
                .map(size -> Long.valueOf(size.group()))
                .toList();
        return new NpyFile(
                file,
                textAt + length,
                type,
                new Variable("", sizes, fortran.group(1).equals("True")));
    }

    private static Pattern entry(String key, String value) {
        return Pattern.compile("['\"]" + key + "['\"] *: *" + value);
    }

    @Override
    public String format() {
        return "NumPy";
    }
}
