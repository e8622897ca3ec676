package org.unghost.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.unghost.io.ScanFile;
import org.unghost.scan.file.Scan;
import org.unghost.solver.kernel.WarmUp;

/** The training run for the JVM's start-up cache, which then holds these classes parsed and verified. */
final class Rehearsal {
    private Rehearsal() {}

    /** Takes an empty folder to work in. */
    static void main(String[] args) throws IOException, ClassNotFoundException {
        // Nothing here can write a scanner's file to rehearse on, so the readers are only loaded.
        loadWholeJarOf(ScanFile.class);
        loadWholeJarOf(Scan.class);
        WarmUp.run();
        Path folder = Path.of(args[0]);
        simulate(folder, "--slice-count 2");
        correct(folder, "a.nii.gz", "--virtual-coils 2 --oversampling 2");
        simulate(folder, "--slice-count 2 --acceleration 2");
        correctCalibrated(folder, "--virtual-coils 6 --combine rss");
        simulate(folder, "--slice-count 2 --multiband 2 --caipi 2");
        correctCalibrated(folder, "--multiband 2 --caipi 2");
        simulate(folder, "--shots 2 --shot-phase 1 --calibration cartesian");
        correctCalibrated(folder, "--shots 2");
    }

    private static void simulate(Path folder, String options) throws IOException {
        run(List.of("simulate", "-o", folder.toString()), "--matrix 32 --coils 8 --frame-count 2 " + options);
    }

    private static void correctCalibrated(Path folder, String options) throws IOException {
        correct(folder, "a.cfl", options, "--acs", folder.resolve("acs.cfl").toString());
    }

    private static void correct(Path folder, String output, String options, String... more) throws IOException {
        List<String> words = new ArrayList<>(List.of(
                "correct",
                folder.resolve("scan.cfl").toString(),
                "-o",
                folder.resolve(output).toString()));
        words.addAll(List.of(more));
        run(words, options);
    }

    private static void run(List<String> words, String options) throws IOException {
        List<String> all = new ArrayList<>(words);
        all.addAll(List.of(options.split(" ", -1)));
        PrintWriter err = new PrintWriter(System.err, true, System.err.charset());
        if (Main.run(new PrintWriter(Writer.nullWriter()), err, all.toArray(String[]::new)) != 0) {
            throw new IOException("the rehearsal failed at " + all);
        }
    }

    private static void loadWholeJarOf(Class<?> member) throws IOException, ClassNotFoundException {
        URI location = URI.create(
                member.getProtectionDomain().getCodeSource().getLocation().toExternalForm());
        try (JarFile jar = new JarFile(Path.of(location).toFile())) {
            for (String name : jar.stream().map(JarEntry::getName).toList()) {
                if (name.endsWith(".class") && !name.endsWith("-info.class")) {
                    Class.forName(
                            name.substring(0, name.lastIndexOf('.')).replace('/', '.'), false, member.getClassLoader());
                }
            }
        }
    }
}
