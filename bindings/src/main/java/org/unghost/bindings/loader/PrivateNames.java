package org.unghost.bindings.loader;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;

/**
 * Sonames that no other library in the process has. The dynamic loader takes two libraries of one soname for the same,
 * and would hand ours to the host, or the host's to us.
 *
 * @param tag tells one set from another
 * @param kinds those in the set; any other dependency keeps its name
 */
record PrivateNames(int tag, Set<LibraryKind> kinds) {
    private static final String PREFIX = "ug";

    /** Renames a copy of a library, and its references to the others in the set. */
    void writeInto(Path copy, LibraryKind kind) throws IOException {
        ElfNames names = ElfNames.read(copy);
        if (names.soname().isPresent()) {
            names.replace(names.soname().get(), of(kind));
        }
        for (String needed : names.needed()) {
            for (LibraryKind other : kinds) {
                if (other.sonames().contains(needed) || isPrivateName(needed, other)) {
                    names.replace(needed, of(other));
                }
            }
        }
        names.writeTo(copy);
    }

    /** No longer than {@code libblas.so.3}, the shortest name that it replaces. */
    String of(LibraryKind kind) {
        return PREFIX + HexFormat.of().toHexDigits(tag) + kind.name().charAt(0);
    }

    /** Unpacked libraries may be given as installed ones. */
    private boolean isPrivateName(String name, LibraryKind kind) {
        String own = of(kind);
        return name.length() == own.length()
                && name.startsWith(PREFIX)
                && name.endsWith(own.substring(own.length() - 1));
    }
}
