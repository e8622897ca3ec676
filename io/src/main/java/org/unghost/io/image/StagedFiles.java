package org.unghost.io.image;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Files that appear whole or not at all. Each is written under a hidden name beside its target, and all are renamed
 * together at the end. Closing, or the JVM's shutdown, removes whatever was not committed.
 */
public final class StagedFiles implements AutoCloseable {
    private final Map<Path, Path> drafts = new LinkedHashMap<>();
    private final List<Path> temporary = new ArrayList<>();
    private final Thread onShutdown = new Thread(this::discard);

    /** Starts with no file. */
    public StagedFiles() {
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    /** Returns an empty file that {@link #commit()} renames to the target. */
    public synchronized Path stage(Path target) throws IOException {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new FileSystemException(target.toString(), null, "a directory or a device is in the way");
        }
        // A link is written through, as by any other program.
        Path real = Files.exists(target)
                ? target.toRealPath()
                : target.toAbsolutePath().normalize();
        if (drafts.containsKey(real)) {
            throw new FileSystemException(target.toString(), null, "two outputs have this name; change one");
        }
        Path draft = scratch(real);
        drafts.put(real, draft);
        return draft;
    }

    /** Returns an empty file beside another, which is removed at the end. */
    public synchronized Path scratch(Path beside) throws IOException {
        String name = ".unghost-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part";
        try {
            // Files.createTempFile would leave the result readable by its owner alone.
            Path file = Files.createFile(beside.resolveSibling(name));
            temporary.add(file);
            return file;
        } catch (NoSuchFileException _) {
            throw new NoSuchFileException(beside.toString(), null, "its directory does not exist; create it first");
        } catch (AccessDeniedException _) {
            throw new AccessDeniedException(beside.toString(), null, "its directory is not writable");
        }
    }

    /** The files that {@link #commit()} creates or replaces. */
    public synchronized List<Path> targets() {
        return List.copyOf(drafts.keySet());
    }

    /** Puts every staged file on the disk, and then in its place. */
    public synchronized void commit() throws IOException {
        for (Path draft : drafts.values()) {
            try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                file.force(false);
            }
        }
        for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
            Files.move(draft.getValue(), draft.getKey(), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private synchronized void discard() {
        try {
            for (Path file : temporary) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException _) {
            // The JVM is shutting down, and the hook is running already.
        }
        discard();
    }
}
