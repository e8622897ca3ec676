package org.unghost.server;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the names and values of a JSON object, and of the object "parameters" in it, where FIRE puts them. */
final class JsonSettings {
    /** Short enough that no client can make the parser hold much. */
    private static final int LONGEST_TEXT = 1 << 16;

    /** Names come from clients, so none is kept in a table that outlives the text. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    /** A value as text, since scanners send numbers and switches in quotes. Null is empty, like a blank field. */
    record Entry(String name, String value) {}

    private JsonSettings() {}

    static boolean isJson(String text) {
        return trimmed(text).startsWith("{");
    }

    static List<Entry> parse(String text) throws IOException {
        if (text.length() > LONGEST_TEXT) {
            throw new Dismissal("the settings are longer than " + LONGEST_TEXT + " characters; send fewer");
        }
        List<Entry> entries = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(trimmed(text))) {
            parser.nextToken();
            readObject(parser, entries);
            if (parser.nextToken() != null) {
                throw malformed(parser.currentTokenLocation());
            }
        } catch (JacksonException e) {
            // The parser's own message quotes the text, which may be about the patient.
            throw malformed(e.getLocation() == null ? JsonLocation.NA : e.getLocation());
        }
        return entries;
    }

    private static void readObject(JsonParser parser, List<Entry> entries) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            JsonToken token = parser.nextToken();
            if (token == JsonToken.START_OBJECT && name.equals("parameters")) {
                readObject(parser, entries);
            } else if (token.isStructStart()) {
                entries.add(new Entry(name, token == JsonToken.START_OBJECT ? "{...}" : "[...]"));
                parser.skipChildren();
            } else {
                entries.add(new Entry(name, token == JsonToken.VALUE_NULL ? "" : parser.getText()));
            }
        }
    }

    private static String trimmed(String text) {
        return (text.startsWith("\uFEFF") ? text.substring(1) : text).strip();
    }

    private static Dismissal malformed(JsonLocation at) {
        String place = at.getLineNr() < 1 ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        return new Dismissal("the settings are not valid JSON" + place + "; send one object of names and values");
    }
}
