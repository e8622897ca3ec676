package org.unghost.io.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.unghost.InvalidScanException;
import org.unghost.io.array.Variable;

/**
 * The start of an array in NumPy's format, versions 1 to 3: a signature, and a Python dictionary as text.
 *
 * @param bytes its length, after which the elements follow
 * @param type empty unless they are signed, real or complex numbers, or records of two such parts
 * @param shape the array's sizes
 * @param fortranOrder whether the first axis is the fastest
 */
record NpyHeader(int bytes, Optional<ElementType> type, List<Long> shape, boolean fortranOrder) {
    private static final String SIGNATURE = "\u0093NUMPY";
    private static final int LONGEST = 1 << 16;
    private static final String NUMBER = "['\"]([<>=|]?)([cfi])([0-9]{1,2})['\"]";
    private static final Pattern PLAIN = entry("descr", NUMBER);
    private static final Pattern PAIR = entry(
            "descr",
            "\\[ *\\(['\"](?:r|re|real)['\"], *" + NUMBER
                    + "\\), *\\(['\"](?:i|im|imag)['\"], *['\"]\\1\\2\\3['\"]\\) *\\]");
    private static final Pattern FORTRAN = entry("fortran_order", "(True|False)");
    private static final Pattern SHAPE = entry("shape", "\\(([0-9L, ]{0,400})\\)");
    private static final Pattern SIZE = Pattern.compile("[0-9]{1,18}");

    /** Reads it, and no byte more; {@code file} is for messages. */
    static NpyHeader read(InputStream input, Path file) throws IOException {
        ByteBuffer start = take(input, SIGNATURE.length() + 2, file);
        if (!ISO_8859_1.decode(start.duplicate()).toString().startsWith(SIGNATURE)) {
            throw BinaryFile.damaged(file, "an array lacks NumPy's signature");
        }
        int lengthBytes = start.get(SIGNATURE.length()) == 1 ? Short.BYTES : Integer.BYTES;
        ByteBuffer stated = take(input, lengthBytes, file);
        int length = lengthBytes == Short.BYTES ? stated.getChar() : stated.getInt();
        if (length < 0 || length > LONGEST) {
            throw BinaryFile.damaged(file, "its header claims " + length + " bytes");
        }
        String text = ISO_8859_1.decode(take(input, length, file)).toString();
        Matcher fortran = FORTRAN.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        if (!fortran.find() || !shape.find()) {
            throw BinaryFile.damaged(file, "its header gives no shape or order");
        }
        List<Long> sizes = SIZE.matcher(shape.group(1))
                .results()
                .map(size -> Long.valueOf(size.group()))
                .toList();
        return new NpyHeader(
                start.capacity() + lengthBytes + length,
                type(text),
                sizes,
                fortran.group(1).equals("True"));
    }

    Optional<Variable> variable(String name) {
        return type.map(known -> new Variable(name, shape, fortranOrder, known.complex()));
    }

    private static Optional<ElementType> type(String text) {
        Matcher pair = PAIR.matcher(text);
        if (pair.find()) {
            return type(pair).filter(part -> !part.complex()).map(ElementType::inPairs);
        }
        Matcher plain = PLAIN.matcher(text);
        return plain.find() ? type(plain) : Optional.empty();
    }

    private static Optional<ElementType> type(MatchResult number) {
        ByteOrder order = number.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        int bytes = Integer.parseInt(number.group(3));
        return switch (number.group(2)) {
            case "c" -> ElementType.ofFloats(bytes / 2, order).map(ElementType::inPairs);
            case "f" -> ElementType.ofFloats(bytes, order);
            default -> ElementType.ofIntegers(bytes, order);
        };
    }

    private static ByteBuffer take(InputStream input, int count, Path file) throws IOException {
        byte[] bytes = input.readNBytes(count);
        if (bytes.length < count) {
            throw new InvalidScanException(file + " is truncated within a header; copy or export it again");
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static Pattern entry(String key, String value) {
        return Pattern.compile("['\"]" + key + "['\"] *: *" + value);
    }
}
