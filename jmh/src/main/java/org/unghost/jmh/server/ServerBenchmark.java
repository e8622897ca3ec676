package org.unghost.jmh.server;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.DoubleStream;
import org.unghost.Corrector;
import org.unghost.Settings;
import org.unghost.server.Server;
import org.unghost.server.ServerSettings;

/** Times a server of its own over loopback, with one client and with four, and then with one that sends many slices. The one argument is the frames of a scan. */
public final class ServerBenchmark {
    private static final int DEFAULT_FRAMES = 50;
    private static final int STACK_SLICES = 8;
    private static final int STACK_FRAMES = 12;
    private static final int STACK_ROUNDS = 4;
    private static final double MILLISECONDS = 1e3;

    private final InetSocketAddress address;
    private final Recording recording;

    private ServerBenchmark(InetSocketAddress address, Recording recording) {
        this.address = address;
        this.recording = recording;
    }

    public static void main(String[] args) throws IOException, InterruptedException, ExecutionException {
        if (args.length > 1 || (args.length == 1 && !args[0].matches("[2-9]|[1-9][0-9]{1,2}"))) {
            System.err.println("usage: jmh/run server [FRAMES], from 2 to 999");
            System.exit(2);
        }
        Recording recording = new Recording(1, args.length == 0 ? DEFAULT_FRAMES : Integer.parseInt(args[0]));
        try (Corrector corrector = Corrector.open(Settings.defaults());
                Server server =
                        Server.start(corrector, ServerSettings.builder().port(0).build())) {
            System.out.println(recording + ", " + corrector.settings().threads() + " threads");
            new ServerBenchmark(server.address(), recording).report();

            new ServerBenchmark(server.address(), new Recording(STACK_SLICES, STACK_FRAMES))
                    .reportBesideFile(corrector);
        }
    }

    private void report() throws InterruptedException, ExecutionException {
        imagesPerSecond(1); // Lets the JIT compile.
        System.out.println("| clients | first image, ms | median, ms | 95th percentile, ms | images a second |");
        System.out.println("|---|---|---|---|---|");
        for (int clients : List.of(1, 4)) {
            List<double[]> latencies = atOnce(clients, () -> {
                try (BenchmarkClient client = new BenchmarkClient(address, recording)) {
                    return client.latencies();
                }
            });
            DoubleStream firsts = latencies.stream().mapToDouble(seconds -> seconds[0]);
            double[] later = latencies.stream()
                    .flatMapToDouble(seconds -> Arrays.stream(seconds).skip(1))
                    .sorted()
                    .toArray();
            System.out.printf(
                    Locale.ROOT,
                    "| %d | %.0f | %.1f | %.1f | %.1f |%n",
                    clients,
                    MILLISECONDS * firsts.average().orElseThrow(),
                    MILLISECONDS * percentile(later, 50),
                    MILLISECONDS * percentile(later, 95),
                    imagesPerSecond(clients));
        }
    }

    /** The best of a few rounds, of which the first lets the JIT compile. */
    private void reportBesideFile(Corrector corrector) throws IOException, InterruptedException, ExecutionException {
        double streamed = 0;
        double read = 0;
        try (ScanOnDisk file = new ScanOnDisk(recording.scenario())) {
            for (int round = 0; round < STACK_ROUNDS; round++) {
                streamed = Math.max(streamed, imagesPerSecond(1));
                read = Math.max(read, file.imagesPerSecond(corrector));
            }
        }
        System.out.printf(
                Locale.ROOT,
                "%n%d slices of %d frames: %.1f images a second from one client, %.1f from a file%n",
                STACK_SLICES,
                STACK_FRAMES,
                streamed,
                read);
    }

    private double imagesPerSecond(int clients) throws InterruptedException, ExecutionException {
        long start = System.nanoTime();
        List<Integer> images = atOnce(clients, () -> {
            try (BenchmarkClient client = new BenchmarkClient(address, recording)) {
                return client.flood();
            }
        });
        return images.stream().mapToInt(Integer::intValue).sum() / BenchmarkClient.secondsSince(start);
    }

    private static <T> List<T> atOnce(int clients, Callable<T> client) throws InterruptedException, ExecutionException {
        try (ExecutorService threads = Executors.newFixedThreadPool(clients)) {
            List<Future<T>> results = threads.invokeAll(Collections.nCopies(clients, client));
            for (Future<T> result : results) {
                result.get();
            }
            return results.stream().map(Future::resultNow).toList();
        }
    }

    private static double percentile(double[] sorted, int percent) {
        return sorted[Math.ceilDiv(sorted.length * percent, 100) - 1];
    }
}
