package org.unghost.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.unghost.io.mrd.MrdMessage;
import org.unghost.io.mrd.MrdReader;
import org.unghost.io.mrd.MrdWriter;

/** The scanner's end of a real socket. One thread may send while another receives. */
final class Client implements AutoCloseable {
    private final SocketChannel socket;
    private final MrdReader reader;

    /** All that came before the server's close. */
    record Reply(List<MrdMessage.Image> images, List<String> texts) {
        List<String> errors() {
            return texts.stream().filter(text -> text.startsWith("ERR ")).toList();
        }

        String error() {
            assertThat(errors()).hasSize(1);
            return errors().getFirst();
        }

        /** The pixels of each image, of a measurement that succeeded. */
        List<ByteBuffer> pixels() {
            assertThat(errors()).isEmpty();
            assertThat(images).isNotEmpty();
            return images.stream().map(MrdMessage.Image::pixels).toList();
        }
    }

    Client(InetSocketAddress address) throws IOException {
        socket = SocketChannel.open(address).setOption(StandardSocketOptions.TCP_NODELAY, true);
        reader = new MrdReader(socket, Integer.MAX_VALUE);
    }

    /** Sends messages, bytes, and lists of those. */
    Client send(Object... things) throws IOException {
        for (Object thing : things) {
            switch (thing) {
                case MrdMessage message -> new MrdWriter(socket).write(message);
                case byte[] bytes -> socket.write(ByteBuffer.wrap(bytes));
                case List<?> list -> send(list.toArray());
                default -> throw new IllegalArgumentException("cannot send " + thing);
            }
        }
        return this;
    }

    MrdMessage.Image nextImage() throws IOException {
        MrdMessage message = reader.read();
        while (message instanceof MrdMessage.Text(String text) && !text.startsWith("ERR ")) {
            message = reader.read();
        }
        assertThat(message).isInstanceOf(MrdMessage.Image.class);
        return (MrdMessage.Image) message;
    }

    Reply finish() throws IOException {
        return send(new MrdMessage.Close()).reply();
    }

    /** Reads to the server's close, after which nothing may follow, and hangs up. */
    Reply reply() throws IOException {
        Reply reply = new Reply(new ArrayList<>(), new ArrayList<>());
        try (socket) {
            for (MrdMessage next = reader.read(); !(next instanceof MrdMessage.Close); next = reader.read()) {
                if (next instanceof MrdMessage.Text(String text)) {
                    reply.texts.add(text);
                } else {
                    reply.images.add((MrdMessage.Image) next);
                }
            }
            assertThat(socket.read(ByteBuffer.allocate(1))).isEqualTo(-1);
        }
        return reply;
    }

    Client endOutput() throws IOException {
        socket.shutdownOutput();
        return this;
    }

    /** Hangs up as a crashed client does. */
    void reset() throws IOException {
        socket.socket().setSoLinger(true, 0);
        close();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
