package org.unghost.bindings.loader;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A private folder for copies that are needed only until they are loaded. */
record Scratch(Path folder) implements AutoCloseable {
    static Scratch in(Path parent) throws IOException {
        return new Scratch(Files.createTempDirectory(parent, "unghost-").toAbsolutePath());
    }

    @Override
    public void close() {
        delete(folder.toFile());
    }

    /** A network file system may keep a loaded file, which is no reason to fail. */
    private static void delete(File file) {
        File[] content = file.listFiles();
        if (content != null) {
            Arrays.stream(content).forEach(Scratch::delete);
        }
        if (!file.delete()) {
            System.getLogger("org.unghost").log(System.Logger.Level.DEBUG, "Could not delete " + file);
        }
    }
}
