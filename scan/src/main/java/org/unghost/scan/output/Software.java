package org.unghost.scan.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** What outputs say about the program that wrote them. */
public final class Software {
    private Software() {}

    /** "unghost" and the version that the build wrote into this module's resources. */
    public static String name() {
        try (InputStream text = requireNonNull(Software.class.getResourceAsStream("version.txt"))) {
            return "unghost " + new String(text.readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
