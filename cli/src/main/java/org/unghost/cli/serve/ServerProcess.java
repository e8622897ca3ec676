package org.unghost.cli.serve;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import org.unghost.Corrector;
import org.unghost.Settings;
import org.unghost.bindings.NativeLibraries;
import org.unghost.server.Server;
import org.unghost.server.ServerSettings;
import picocli.CommandLine.ExitCode;

/** Makes a server this process's whole life: from the line that says where it listens to the signal that ends it. */
final class ServerProcess {
    private final PrintWriter out;
    private final PrintWriter err;

    ServerProcess(PrintWriter out, PrintWriter err) {
        this.out = out;
        this.err = err;
    }

    void run(Settings solver, ServerSettings settings) throws IOException, InterruptedException {
        // A broken installation is to fail here, not at the first client.
        err.println("BLAS kernel: " + NativeLibraries.describe().blasKernel());
        try (Corrector corrector = Corrector.open(withBudget(solver));
                Server server = Server.start(corrector, settings)) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server), "unghost-shutdown"));
            announce(server.address(), settings, corrector.settings());
            server.awaitClose();
        }
    }

    /** Clients choose how much is allocated, so a server is never without a budget. */
    private static Settings withBudget(Settings settings) {
        long largestHeap = Runtime.getRuntime().maxMemory();
        return settings.memoryBudget() == Long.MAX_VALUE
                ? settings.toBuilder().memoryBudget(largestHeap).build()
                : settings;
    }

    private void announce(InetSocketAddress address, ServerSettings limits, Settings solver) {
        if (!address.getAddress().isLoopbackAddress()) {
            err.println("warning: MRD has no authentication or encryption; anyone who reaches this port can use it");
        }
        err.println("limits: --threads " + solver.threads() + ", --memory-budget " + (solver.memoryBudget() >> 20)
                + "M, --max-connections " + limits.maxConnections() + " with " + (limits.connectionMemory() >> 20)
                + " MB each");
        out.println("listening on " + address.getAddress().getHostAddress() + " port " + address.getPort());
    }

    /** The JVM would exit with 128 plus the signal's number, which service managers count as a failure. */
    private void stop(Server server) {
        err.println("finishing the images in hand");
        server.close();
        err.println("stopped");
        err.flush();
        Runtime.getRuntime().halt(ExitCode.OK);
    }
}
