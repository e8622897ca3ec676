package org.unghost.io.twix;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The values of a protocol's array of arrays of maps: {@code { <Default> <...> { ... } { { {a} {b} } { {c} {d} } } }}.
 * Only the first inner array is kept, which belongs to the first selection of coils.
 */
final class ProtocolTable {
    private static final Pattern TOKEN = Pattern.compile("[{}]|<[^<>{}]*+>|\"[^\"{}]*+\"|[^\\s{}<>\"]++");
    private static final int ROW_DEPTH = 3;

    private final List<List<String>> rows = new ArrayList<>();
    private final Matcher tokens;
    private int end;

    ProtocolTable(String text, int start) {
        tokens = TOKEN.matcher(text).region(start, text.length());
        end = start;
        List<String> row = new ArrayList<>();
        String cell = "";
        int depth = 0;
        while (next()) {
            switch (tokens.group()) {
                case "<Default>" -> skipBlock();
                case "{" -> {
                    depth++;
                    cell = "";
                }
                case "}" -> {
                    if (depth == ROW_DEPTH + 1) {
                        row.add(cell);
                    } else if (depth == ROW_DEPTH) {
                        rows.add(List.copyOf(row));
                        row.clear();
                    } else if (depth < ROW_DEPTH) {
                        return;
                    }
                    depth--;
                }
                default -> cell = tokens.group().replace("\"", "");
            }
        }
    }

    List<List<String>> rows() {
        return rows;
    }

    /** How far the text has been read. */
    int end() {
        return end;
    }

    private boolean next() {
        if (end == tokens.regionEnd() || !tokens.find()) {
            end = tokens.regionEnd();
            return false;
        }
        end = tokens.end();
        return true;
    }

    private void skipBlock() {
        int depth = 0;
        while (next()) {
            if (tokens.group().equals("{")) {
                depth++;
            } else if (tokens.group().equals("}") && --depth <= 0) {
                return;
            }
        }
    }
}
