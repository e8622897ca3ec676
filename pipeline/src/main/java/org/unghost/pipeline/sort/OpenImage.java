package org.unghost.pipeline.sort;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.unghost.io.Limits;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Encoding;
import org.unghost.pipeline.source.LinePattern;

/** An image whose lines are still arriving. */
final class OpenImage {
    private final Lines lines = new Lines();
    private final BitSet numbers = new BitSet();
    private @Nullable Lines navigators;
    private int lastSerial;
    private int imageLines;

    Lines lines() {
        return lines;
    }

    int imageLines() {
        return imageLines;
    }

    boolean has(Acquisition line) {
        return numbers.get(line.line().number());
    }

    /** Adds a line, after its slice's latest navigators if they are new to this image. */
    void add(int serial, Acquisition line, Lines latestNavigators) {
        if (!latestNavigators.equals(navigators)) {
            navigators = latestNavigators;
            lines.addAll(latestNavigators);
        }
        lines.add(serial, line);
        numbers.set(line.line().number());
        Limits.MATRIX.check(numbers.cardinality());
        lastSerial = serial;
        imageLines += line.role() == Acquisition.Role.CALIBRATION ? 0 : 1;
    }

    /** Whether a calibration line is the very next echo of this image's train, and so a line of the image too. */
    boolean isContinuedBy(int serial, Acquisition line, int acceleration) {
        Acquisition last = lines.readouts().getLast();
        return serial == lastSerial + 1
                && !has(line)
                && Lines.polarity(line) != Lines.polarity(last)
                && line.samples().count() == last.samples().count()
                && Math.abs(line.line().number() - last.line().number()) <= acceleration;
    }

    /** Whether the lines leave no gap, and either reach the protocol's limits or the scanner calls them complete. */
    boolean looksComplete(Encoding encoding) {
        Acquisition last = lines.readouts().getLast();
        int lowest = numbers.nextSetBit(0);
        int highest = numbers.length() - 1;
        int step = encoding.acceleration();
        boolean ended = last.is(Acquisition.Flag.LAST_IN_SLICE)
                || (encoding.lastLine() > 0 && lowest < step && highest > encoding.lastLine() - step);
        return ended
                && lowest < last.line().centre()
                && highest > last.line().centre()
                && LinePattern.widestStep(numbers.stream().toArray()) <= step;
    }
}
