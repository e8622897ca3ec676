package org.unghost.io.image;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;

/** Writes maps, collections, numbers, booleans and text as JSON. */
public final class Json {
    private static final MathContext DIGITS = new MathContext(7);

    private Json() {}

    /** The value as indented text that ends in a line break. Numbers that are not finite become null. */
    public static String format(Object value) {
        return format(value, "") + "\n";
    }

    private static String format(Object value, String indent) {
        String inner = indent + "  ";
        return switch (value) {
            case Map<?, ?> map ->
                map.entrySet().stream()
                        .map(entry -> "\n" + inner + quote(entry.getKey().toString()) + ": "
                                + format(entry.getValue(), inner))
                        .collect(joining(",", "{", "\n" + indent + "}"));
            case Collection<?> list ->
                list.stream().map(item -> format(item, indent)).collect(joining(", ", "[", "]"));
            case Double number -> Double.isFinite(number) ? decimal(number) : "null";
            case Integer _, Long _, Boolean _ -> value.toString();
            default -> quote(value.toString());
        };
    }

    private static String decimal(double number) {
        BigDecimal rounded = new BigDecimal(number, DIGITS).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 12 ? rounded.toPlainString() : rounded.toString();
    }

    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter < ' ' || letter > '~' || letter == '"' || letter == '\\') {
                quoted.append("\\u").append(HexFormat.of().toHexDigits(letter));
            } else {
                quoted.append(letter);
            }
        }
        return quoted.append('"').toString();
    }
}
