package org.unghost.jmh.server;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.unghost.io.mrd.MrdMessage;
import org.unghost.io.mrd.MrdReader;
import org.unghost.io.mrd.MrdWriter;
import org.unghost.server.ServerSettings;

/** Plays a recording once, and fails unless every frame comes back as an image. */
final class BenchmarkClient implements AutoCloseable {
    private final Recording recording;
    private final SocketChannel socket;
    private final MrdReader reader;

    BenchmarkClient(InetSocketAddress address, Recording recording) throws IOException {
        this.recording = recording;
        socket = SocketChannel.open(address).setOption(StandardSocketOptions.TCP_NODELAY, true);
        reader = new MrdReader(socket, ServerSettings.LARGEST_MESSAGE);
    }

    static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }

    /** Sends each frame when the one before is back. Returns the seconds from its last line to its image's last byte. */
    double[] latencies() throws IOException {
        double[] seconds = new double[recording.frames()];
        socket.write(recording.opening());
        for (int frame = 0; frame < seconds.length; frame++) {
            socket.write(recording.frame(frame));
            long lastLine = System.nanoTime();
            await(MrdMessage.Image.class);
            seconds[frame] = secondsSince(lastLine);
        }
        sendClose();
        await(MrdMessage.Close.class);
        return seconds;
    }

    /** Sends as fast as the server takes it. Returns the number of images. */
    int flood() throws IOException, InterruptedException, ExecutionException {
        FutureTask<Integer> sending = new FutureTask<>(() -> {
            socket.write(recording.opening());
            for (int frame = 0; frame < recording.frames(); frame++) {
                socket.write(recording.frame(frame));
            }
            sendClose();
            return recording.frames();
        });
        Thread.ofPlatform().start(sending);
        for (int frame = 0; frame < recording.frames(); frame++) {
            await(MrdMessage.Image.class);
        }
        await(MrdMessage.Close.class);
        return sending.get();
    }

    private void sendClose() throws IOException {
        new MrdWriter(socket).write(new MrdMessage.Close());
    }

    private void await(Class<? extends MrdMessage> kind) throws IOException {
        MrdMessage message = reader.read();
        while (message instanceof MrdMessage.Text(String text) && text.startsWith("WRN")) {
            message = reader.read();
        }
        if (!kind.isInstance(message)) {
            throw new IOException("expected " + kind.getSimpleName() + ", but got " + message);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
