package org.unghost.scan.run;

import org.jspecify.annotations.Nullable;
import org.unghost.InvalidScanException;
import org.unghost.io.image.ImageIndex;
import org.unghost.scan.file.Scan;
import org.unghost.scan.source.FrameMemory;
import org.unghost.scan.step.FrameStep;
import org.unghost.scan.step.ScanFrame;
import org.unghost.solver.runtime.WaitingLine;

/** Reads a scan's frames on one thread, each into the memory of the last. An index is that of a group's lowest slice. */
final class FrameReader implements AutoCloseable {
    private record Seen(ImageIndex index, int average, ScanFrame frame) {}

    private final Scan scan;
    private final FrameMemory memory = new FrameMemory();
    private @Nullable Seen seen;

    FrameReader(Scan scan) {
        this.scan = scan;
    }

    /** For a caller that leaves the samples as they are, so that {@link #take} need not read them again. */
    ScanFrame peek(ImageIndex index, int average) {
        seen = new Seen(index, average, take(index, average));
        return seen.frame;
    }

    /** The caller may change its samples. */
    ScanFrame take(ImageIndex index, int average) {
        // A listener may have interrupted its own thread, whose next read would close the scan's files.
        WaitingLine.requireNoInterrupt();
        Seen last = seen;
        seen = null;
        if (last != null && last.average == average && last.index.equals(index)) {
            return last.frame;
        }
        String place = scan.layout().name(index.slice()) + ", frame " + index.frame();
        try {
            return new ScanFrame(place, index.slice(), index.echo(), scan.received(index, average, memory.reused()));
        } catch (InvalidScanException e) {
            throw FrameStep.located(place, e);
        }
    }

    @Override
    public void close() {
        memory.close();
    }
}
