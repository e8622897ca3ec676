package org.unghost.scan.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Stream;

/** Markup. Only a template can supply tags: whatever is put into one is escaped, unless it is markup already. */
public final class Html {
    static final Html EMPTY = new Html("");

    private static final MathContext DIGITS = new MathContext(4);

    private final String markup;

    private Html(String markup) {
        this.markup = markup;
    }

    /** Puts a value in place of each {@code {}}. */
    public static Html of(String template, Object... values) {
        String[] parts = template.split("\\{}", -1);
        if (parts.length != values.length + 1) {
            throw new IllegalArgumentException(values.length + " values do not fit " + template);
        }
        StringBuilder markup = new StringBuilder(parts[0]);
        for (int i = 0; i < values.length; i++) {
            markup.append(render(values[i])).append(parts[i + 1]);
        }
        return new Html(markup.toString());
    }

    public static Html join(Stream<Html> parts) {
        return new Html(parts.map(Html::toString).collect(joining("\n")));
    }

    /** Four significant digits, whatever the locale. */
    static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    private static String render(Object value) {
        return switch (value) {
            case Html html -> html.markup;
            case Double real -> number(real);
            default ->
                value.toString()
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replace("\"", "&quot;")
                        .replace("'", "&#39;")
                        .replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}]", "\uFFFD");
        };
    }

    @Override
    public String toString() {
        return markup;
    }
}
