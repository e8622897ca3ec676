package org.unghost.jmh.server;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.unghost.simulator.CalibrationKind;
import org.unghost.simulator.MrdStream;
import org.unghost.simulator.Scenario;

/** A time series, simulated beforehand and kept off the heap, so that sending it costs next to nothing. */
final class Recording {
    private final Scenario scenario;
    private final ByteBuffer opening;
    private final List<ByteBuffer> frames;

    Recording(int slices, int frameCount) {
        scenario = Scenario.builder()
                .matrix(128, 128)
                .coils(32)
                .acceleration(2)
                .calibration(CalibrationKind.CARTESIAN)
                .slices(slices)
                .frames(frameCount)
                .build();
        MrdStream stream = new MrdStream(scenario);
        opening = joined(Stream.concat(
                        Stream.of(stream.header()),
                        IntStream.range(0, slices).mapToObj(stream::calibration).flatMap(List::stream))
                .toList());
        frames = IntStream.range(0, slices * frameCount)
                .mapToObj(image -> joined(stream.image(image % slices, image / slices)))
                .toList();
    }

    /** The header and the calibration scan. */
    ByteBuffer opening() {
        return opening.duplicate();
    }

    Scenario scenario() {
        return scenario;
    }

    /** Of all slices together. */
    int frames() {
        return frames.size();
    }

    ByteBuffer frame(int index) {
        return frames.get(index).duplicate();
    }

    @Override
    public String toString() {
        return "%d x %d, %d coils, R=%d, %d frames"
                .formatted(scenario.columns(), scenario.rows(), scenario.coils(), scenario.acceleration(), frames());
    }

    private static ByteBuffer joined(List<byte[]> messages) {
        ByteBuffer bytes = ByteBuffer.allocateDirect(
                messages.stream().mapToInt(message -> message.length).sum());
        messages.forEach(bytes::put);
        return bytes.flip();
    }
}
