package org.unghost.bindings.loader;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Linux's {@code dlopen}, with the flags that Java does not offer. Closing it gives up the libraries that it opened,
 * except those for which a lookup has been made.
 */
final class DynamicLoader implements AutoCloseable {
    private static final int RTLD_LAZY = 1;
    private static final int RTLD_NOLOAD = 4;
    private static final int RTLD_DEEPBIND = 8;

    private final MethodHandle dlopen = function("dlopen", FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_INT));
    private final MethodHandle dlclose = function("dlclose", FunctionDescriptor.of(JAVA_INT, ADDRESS));
    private final MethodHandle dlerror = function("dlerror", FunctionDescriptor.of(ADDRESS));
    private final List<MemorySegment> handles = new ArrayList<>();

    /** Such as 2.36, or nothing for another C library. */
    static Optional<String> glibcVersion() {
        String name = "gnu_get_libc_version";
        if (Linker.nativeLinker().defaultLookup().find(name).isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(text(function(name, FunctionDescriptor.of(ADDRESS))));
    }

    /** Whether the process already has a library of this path or soname. */
    boolean isLoaded(String name) {
        return open(name, RTLD_LAZY | RTLD_NOLOAD);
    }

    /** Loads a library as anybody else would, and says whether that worked. */
    boolean tryToLoad(String name) {
        return open(name, RTLD_LAZY);
    }

    /** Loads a library whose symbols nobody else sees. */
    void load(Path library, LibraryKind kind) throws IOException {
        // Linking a call uses the loader, which would forget its error; so this one is linked before it matters.
        text(dlerror);
        if (!open(library.toString(), kind.bindsDeeply() ? RTLD_LAZY | RTLD_DEEPBIND : RTLD_LAZY)) {
            throw new IOException(text(dlerror));
        }
    }

    /** The library stays loaded while the lookup is reachable, and so goes with this module's class loader. */
    static SymbolLookup lookup(Path library) throws IOException {
        try {
            return SymbolLookup.libraryLookup(library, Arena.ofAuto());
        } catch (IllegalArgumentException e) {
            throw new IOException("cannot load " + library + ", or a library that it needs", e);
        }
    }

    @Override
    public void close() {
        for (MemorySegment handle : handles.reversed()) {
            try {
                int _ = (int) dlclose.invokeExact(handle);
            } catch (Throwable e) {
                throw new AssertionError(e);
            }
        }
    }

    private boolean open(String name, int flags) {
        try (Arena arena = Arena.ofConfined()) {
            var handle = (MemorySegment) dlopen.invokeExact(arena.allocateFrom(name), flags);
            return handle.address() != 0 && handles.add(handle);
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    private static String text(MethodHandle function) {
        try {
            var text = (MemorySegment) function.invokeExact();
            return text.address() == 0
                    ? "no reason given"
                    : text.reinterpret(Long.MAX_VALUE).getString(0);
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    private static MethodHandle function(String name, FunctionDescriptor signature) {
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature);
    }
}
