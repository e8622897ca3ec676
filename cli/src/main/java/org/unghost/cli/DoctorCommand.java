package org.unghost.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.unghost.Platform;
import org.unghost.bindings.NativeLibraries;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "doctor", description = "Shows the Java runtime, native libraries and processor features in use.")
final class DoctorCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        row(
                "Java",
                Runtime.version() + " (" + System.getProperty("java.vendor") + "), " + System.getProperty("java.home"));
        row("System", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
        row("Threads", Runtime.getRuntime().availableProcessors() + " available");
        int lanes = Platform.vectorLanes();
        row(
                "Vector width",
                lanes > 0
                        ? lanes + " floats (" + lanes * Float.SIZE + " bits)"
                        : "none, so slower plain loops run; start Java with --add-modules jdk.incubator.vector");

        NativeLibraries.Description libraries = NativeLibraries.describe();
        row("BLAS", libraries.blasVersion());
        String forced = System.getenv("OPENBLAS_CORETYPE");
        row(
                "BLAS kernel",
                libraries.blasKernel()
                        + (forced == null
                                ? ""
                                : " (OPENBLAS_CORETYPE=" + forced
                                        + " overrides detection; unset it for the fastest kernel)"));
        row("BLAS threads", libraries.blasThreads() + " a call");
        row("FFT", libraries.fftVersion());
        row(
                "Libraries",
                libraries
                        .whyNotBundled()
                        .map(reason -> "installed, because " + reason)
                        .orElse("bundled"));
        if (!libraries.isolated()) {
            row("", "shared with the rest of the process");
        }
        for (Path path : libraries.paths()) {
            row("", path.toString());
        }
    }

    private void row(String label, String value) {
        PrintWriter out = spec.commandLine().getOut();
        out.printf("%-14s%s%n", label, value);
    }
}
