package org.unghost.bindings.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The names in the dynamic section of a 64-bit ELF library. They are changed in place, so nothing else moves. */
final class ElfNames {
    private static final int MAGIC = 0x7f454c46;
    private static final int PT_LOAD = 1;
    private static final int PT_DYNAMIC = 2;
    private static final long DT_NULL = 0;
    private static final long DT_NEEDED = 1;
    private static final long DT_STRTAB = 5;
    private static final long DT_STRSZ = 10;
    private static final long DT_SONAME = 14;
    private static final long DT_RPATH = 15;
    private static final long DT_RUNPATH = 29;

    private record Segment(int type, long offset, long address, long size) {}

    private record Entry(long tag, long value) {}

    private final List<Entry> entries;
    private final long tableOffset;
    private String table;

    private ElfNames(RandomAccessFile file) throws IOException {
        ByteBuffer header = read(file, 0, 64, ByteOrder.BIG_ENDIAN);
        if (header.getInt(0) != MAGIC || header.get(4) != 2) {
            throw new IOException("it is no 64-bit ELF file");
        }
        ByteOrder order = header.get(5) == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        List<Segment> segments = segments(file, header.order(order));
        Segment dynamic = segments.stream()
                .filter(segment -> segment.type == PT_DYNAMIC)
                .findFirst()
                .orElseThrow(() -> new IOException("it has no dynamic section"));
        entries = entries(read(file, dynamic.offset, dynamic.size, order));
        tableOffset = offsetOf(value(DT_STRTAB), segments);
        table = new String(bytes(file, tableOffset, value(DT_STRSZ)), ISO_8859_1);
    }

    static ElfNames read(Path library) throws IOException {
        try (var file = new RandomAccessFile(library.toFile(), "r")) {
            return new ElfNames(file);
        } catch (IOException e) {
            throw new IOException("cannot read " + library + ": " + e.getMessage(), e);
        }
    }

    Optional<String> soname() {
        return strings(DT_SONAME).stream().findFirst();
    }

    List<String> needed() {
        return strings(DT_NEEDED);
    }

    /** The folders where a library that lies in {@code origin} looks for its dependencies first. */
    List<Path> runPath(Path origin) {
        List<Path> folders = new ArrayList<>();
        for (String list : strings(strings(DT_RUNPATH).isEmpty() ? DT_RPATH : DT_RUNPATH)) {
            folders.addAll(
                    Installation.folders(list.replace("${ORIGIN}", "$ORIGIN").replace("$ORIGIN", origin.toString())));
        }
        return folders;
    }

    /** Whether it defines or uses a symbol. */
    boolean mentions(String symbol) {
        return table.contains(symbol + '\0');
    }

    /** Replaces every copy of a name, since the symbol versions may refer to one of their own. */
    void replace(String name, String shorter) throws IOException {
        if (shorter.length() > name.length()) {
            throw new IOException("the soname " + name + " is too short to be replaced");
        }
        table = table.replace('\0' + name + '\0', '\0' + shorter + "\0".repeat(name.length() - shorter.length() + 1));
    }

    void writeTo(Path library) throws IOException {
        try (var file = new RandomAccessFile(library.toFile(), "rw")) {
            file.seek(tableOffset);
            file.write(table.getBytes(ISO_8859_1));
        }
    }

    private List<String> strings(long tag) {
        List<String> strings = new ArrayList<>();
        for (Entry entry : entries) {
            int end = table.indexOf('\0', (int) entry.value);
            if (entry.tag == tag && entry.value >= 0 && entry.value < end) {
                strings.add(table.substring((int) entry.value, end));
            }
        }
        return strings;
    }

    private long value(long tag) throws IOException {
        for (Entry entry : entries) {
            if (entry.tag == tag) {
                return entry.value;
            }
        }
        throw new IOException("its dynamic section lacks tag " + tag);
    }

    private static List<Segment> segments(RandomAccessFile file, ByteBuffer header) throws IOException {
        List<Segment> segments = new ArrayList<>();
        for (long i = 0; i < header.getChar(56); i++) {
            ByteBuffer entry = read(file, header.getLong(32) + i * header.getChar(54), 56, header.order());
            var segment = new Segment(entry.getInt(0), entry.getLong(8), entry.getLong(16), entry.getLong(32));
            // The loader would map it all the same, and the process would die on reading there.
            if (segment.type == PT_LOAD && segment.offset + segment.size > file.length()) {
                throw new IOException("it is cut short");
            }
            segments.add(segment);
        }
        return segments;
    }

    private static List<Entry> entries(ByteBuffer section) {
        List<Entry> entries = new ArrayList<>();
        for (int at = 0; at + 16 <= section.limit() && section.getLong(at) != DT_NULL; at += 16) {
            entries.add(new Entry(section.getLong(at), section.getLong(at + 8)));
        }
        return entries;
    }

    private static long offsetOf(long address, List<Segment> segments) throws IOException {
        for (Segment segment : segments) {
            if (segment.type == PT_LOAD && address >= segment.address && address < segment.address + segment.size) {
                return segment.offset + address - segment.address;
            }
        }
        throw new IOException("its names lie outside its segments");
    }

    private static ByteBuffer read(RandomAccessFile file, long offset, long size, ByteOrder order) throws IOException {
        return ByteBuffer.wrap(bytes(file, offset, size)).order(order);
    }

    private static byte[] bytes(RandomAccessFile file, long offset, long size) throws IOException {
        if (offset < 0 || size < 0 || size > Math.min(Integer.MAX_VALUE, file.length() - offset)) {
            throw new IOException("it is cut short");
        }
        byte[] bytes = new byte[(int) size];
        file.seek(offset);
        file.readFully(bytes);
        return bytes;
    }
}
