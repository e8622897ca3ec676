package org.unghost.io.mrd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.util.stream.Collectors.joining;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.unghost.InvalidScanException;
import org.unghost.io.image.ImageShape;
import org.unghost.io.image.Part;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Counters;
import org.unghost.io.raw.Encoding;
import org.unghost.io.raw.Placement;
import org.unghost.io.raw.ScanHeader;
import org.unghost.io.raw.Vector3;

/** Makes the image messages of one measurement, and numbers them. */
public final class MrdEncoder {
    private static final int VERSION = 1;
    private static final int FLOAT32 = 5;
    private static final int COMPLEX64 = 7;
    private static final int SERIES = 0;
    private static final int LARGEST_UINT16 = 0xffff;

    /** A run of fields that an image takes over from an acquisition's header as it is. */
    private enum Inherited {
        MEASUREMENT_UID(10, 4),
        TABLE_POSITION(230, 12),
        TIME_STAMPS(18, 16),
        USER_VALUES(276, 64);

        private final int offset;
        private final int length;

        Inherited(int offset, int length) {
            this.offset = offset;
            this.length = length;
        }

        ByteBuffer from(Acquisition line) {
            return line.samples().source() instanceof MrdMessage.Readout.Source source
                    ? source.head().slice(offset, length)
                    : ByteBuffer.allocate(length);
        }
    }

    /**
     * What an image is made of.
     *
     * @param firstLine the readout that gives it its position and counters
     * @param echo its contrast counter, which a sequence may have left out of the readout's
     * @param shape its columns, rows and channels
     * @param pixels complex64 {@code [channel][row][column]}
     */
    public record Content(Acquisition firstLine, int echo, ImageShape shape, MemorySegment pixels) {}

    private final ScanHeader header;
    private final Part part;
    private int imageIndex;

    /** Sends magnitude and phase as float32, and complex pixels as complex64. */
    public MrdEncoder(ScanHeader header, Part part) {
        this.header = header;
        this.part = part;
    }

    /** The next image. Its index counts from 1, and starts again after 65535. */
    public MrdMessage.Image image(Content content) {
        int channels = content.shape().channels().count();
        if (channels > LARGEST_UINT16) {
            throw new InvalidScanException("an MRD image has no room for " + channels + " channels; combine them");
        }
        imageIndex = imageIndex % LARGEST_UINT16 + 1;
        String attributes = attributes(content.firstLine().placement());
        return new MrdMessage.Image(head(content, attributes.length()), attributes, pixels(content.pixels()));
    }

    private ByteBuffer head(Content content, int attributeBytes) {
        Acquisition line = content.firstLine();
        Encoding.Extent extent = header.encodings().get(line.line().encoding()).extent();
        Placement placement = line.placement();
        Counters counters = line.counters();
        Counters.Volume volume = counters.volume();

        ByteBuffer head = WireFormat.allocate(WireFormat.IMAGE_HEADER_BYTES);
        putShorts(head, VERSION, part == Part.COMPLEX ? COMPLEX64 : FLOAT32);
        head.putLong(0).put(Inherited.MEASUREMENT_UID.from(line));
        putShorts(head, content.shape().columns(), content.shape().rows(), 1);
        putVectors(head, new Vector3(extent.width(), extent.height(), extent.thickness()));
        putShorts(head, content.shape().channels().count());
        putVectors(head, placement.centre(), placement.alongRow(), placement.alongColumn(), placement.normal());
        head.put(Inherited.TABLE_POSITION.from(line));
        putShorts(head, counters.average(), counters.slice(), content.echo());
        putShorts(head, volume.phase(), volume.repetition(), volume.set());
        head.put(Inherited.TIME_STAMPS.from(line));
        putShorts(head, imageType(), imageIndex, SERIES);
        return head.put(Inherited.USER_VALUES.from(line)).putInt(attributeBytes).flip();
    }

    private int imageType() {
        return switch (part) {
            case MAGNITUDE -> 1;
            case PHASE -> 2;
            case COMPLEX -> 5;
        };
    }

    private ByteBuffer pixels(MemorySegment complex) {
        ByteBuffer pixels = WireFormat.allocate(Math.toIntExact(complex.byteSize() / (part == Part.COMPLEX ? 1 : 2)));
        for (long i = 0; pixels.hasRemaining(); i += 2) {
            double real = complex.getAtIndex(JAVA_FLOAT, i);
            double imaginary = complex.getAtIndex(JAVA_FLOAT, i + 1);
            switch (part) {
                case MAGNITUDE -> pixels.putFloat((float) Math.sqrt(real * real + imaginary * imaginary));
                case PHASE -> pixels.putFloat((float) Math.atan2(imaginary, real));
                case COMPLEX -> pixels.putFloat((float) real).putFloat((float) imaginary);
            }
        }
        return pixels.flip();
    }

    /** All ASCII, so that its length is its size. */
    private static String attributes(Placement placement) {
        String directions = placement.isKnown()
                ? attribute("ImageRowDir", placement.alongRow()) + attribute("ImageColumnDir", placement.alongColumn())
                : "";
        return "<ismrmrdMeta>" + attribute("DataRole", Stream.of("Image"))
                + attribute("ImageProcessingHistory", Stream.of("UNGHOST")) + directions + "</ismrmrdMeta>";
    }

    private static String attribute(String name, Vector3 direction) {
        return attribute(name, Stream.of(direction.x(), direction.y(), direction.z()));
    }

    private static String attribute(String name, Stream<?> values) {
        return values.map(value -> "<value>" + value + "</value>")
                .collect(joining("", "<meta><name>" + name + "</name>", "</meta>"));
    }

    private static void putShorts(ByteBuffer head, int... values) {
        for (int value : values) {
            head.putShort((short) value);
        }
    }

    private static void putVectors(ByteBuffer head, Vector3... vectors) {
        for (Vector3 vector : vectors) {
            head.putFloat((float) vector.x()).putFloat((float) vector.y()).putFloat((float) vector.z());
        }
    }
}
