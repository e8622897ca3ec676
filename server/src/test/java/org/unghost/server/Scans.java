package org.unghost.server;

import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.unghost.io.mrd.MrdMessage;
import org.unghost.simulator.CalibrationKind;
import org.unghost.simulator.MrdStream;
import org.unghost.simulator.Scenario;
import org.unghost.simulator.ScenarioBuilder;
import org.unghost.simulator.SimulatedSlice;

/** What the tests send. */
final class Scans {
    /** Quick to correct, and small enough for two images to fit a socket's buffer. */
    static final MrdStream TINY = new MrdStream(Scenario.builder()
            .matrix(16, 24)
            .coils(2)
            .calibration(CalibrationKind.NONE)
            .calibrationLines(12)
            .frames(3)
            .build());

    private Scans() {}

    /** For tests of the image itself. */
    static ScenarioBuilder small() {
        return Scenario.builder()
                .matrix(40, 48)
                .coils(8)
                .calibration(CalibrationKind.CARTESIAN)
                .calibrationLines(24);
    }

    /** A header and one tiny image. */
    static List<Object> tiny() {
        return List.of(TINY.header(), TINY.image(0, 0));
    }

    /** A header, the calibration scan and all frames. */
    static List<byte[]> whole(Scenario scenario) {
        MrdStream stream = new MrdStream(scenario);
        List<byte[]> messages = new ArrayList<>(List.of(stream.header()));
        for (int frame = 0; frame < scenario.frames(); frame++) {
            for (int slice = 0; slice < scenario.slices(); slice++) {
                messages.addAll(frame == 0 ? stream.calibration(slice) : List.of());
                messages.addAll(stream.image(slice, frame));
            }
        }
        return messages;
    }

    /** Copies of acquisition messages, with other headers. */
    static List<byte[]> changed(List<byte[]> messages, Consumer<ByteBuffer> change) {
        List<byte[]> copies = messages.stream().map(byte[]::clone).toList();
        copies.forEach(copy -> change.accept(ByteBuffer.wrap(copy).slice(2, 340).order(ByteOrder.LITTLE_ENDIAN)));
        return copies;
    }

    /** In one write they arrive together, and before the write returns. */
    static byte[] joined(List<byte[]> messages) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        messages.forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    static MrdMessage json(String singleQuoted) {
        return new MrdMessage.Text(singleQuoted.replace('\'', '"'));
    }

    static float[] floats(ByteBuffer pixels) {
        FloatBuffer buffer = pixels.asFloatBuffer();
        float[] values = new float[buffer.remaining()];
        buffer.get(values);
        return values;
    }

    static double error(SimulatedSlice truth, ByteBuffer magnitudes) {
        float[] values = floats(magnitudes);
        float[] complex = new float[2 * values.length];
        for (int i = 0; i < values.length; i++) {
            complex[2 * i] = values[i];
        }
        return truth.error(MemorySegment.ofArray(complex));
    }
}
