package org.unghost.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.unghost.Corrector;
import org.unghost.Settings;
import org.unghost.io.image.StagedFiles;
import org.unghost.pipeline.ImageListener;
import org.unghost.pipeline.Pipeline;
import org.unghost.pipeline.Scan;
import org.unghost.pipeline.Selection;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Raw file in, images out. */
@Command(
        name = "correct",
        description = "Removes the ghosts of a raw EPI scan, and writes its images.",
        customSynopsis = "unghost correct INPUT -o OUTPUT [OPTIONS]")
final class CorrectCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private OutputOptions output;

    @Mixin
    private InputOptions input;

    @Mixin
    private SettingsOptions solver;

    @Option(
            names = {"-q", "--quiet"},
            description = "Print only warnings and errors.")
    private boolean quiet;

    @Override
    public Integer call() throws IOException {
        Settings settings = solver.settings();
        output.check(settings.combination());
        try (Scan scan = Scan.open(input.path(), input);
                StagedFiles files = new StagedFiles()) {
            scan.warnings().forEach(this::warn);
            Outcomes outcomes = correct(scan, settings, files);
            files.commit();
            outcomes.warnings().forEach(this::warn);
            chatter().println(outcomes.summary());
            files.targets().forEach(file -> chatter().println("wrote " + file));
        }
        return ExitCode.OK;
    }

    private Outcomes correct(Scan scan, Settings settings, StagedFiles files) throws IOException {
        Selection selection = output.selection(scan);
        output.warnings(scan, selection).forEach(this::warn);
        Sidecars sidecars = new Sidecars(scan, selection, settings, output);
        Outcomes outcomes = new Outcomes();
        try (ImageOutputs images = new ImageOutputs(scan, selection, output.crop(scan))) {
            images.open(files, output, settings.combination());
            sidecars.stage(files);
            List<ImageListener> listeners = new ArrayList<>(List.of(images, outcomes));
            ReportOutput report = null;
            if (output.report().isPresent()) {
                report = new ReportOutput(files.stage(output.report().get()), scan, selection);
                listeners.add(report.listener());
            }
            protectInputs(files.targets());
            try (Corrector corrector = Corrector.open(settings);
                    Progress progress =
                            Progress.on(chatter(), selection.of(scan.shape()).images())) {
                listeners.add(progress);
                new Pipeline(corrector).run(scan, selection, listeners);
            }
            images.finish();
            if (report != null) {
                report.write(settings, outcomes);
            }
        }
        sidecars.write(outcomes);
        return outcomes;
    }

    private void protectInputs(List<Path> targets) throws IOException {
        for (Path read : input.paths()) {
            // A BART pair may be named without its extension.
            for (Path file : List.of(read, Path.of(read + ".cfl"))) {
                for (Path target : targets) {
                    if (Files.exists(file) && Files.exists(target) && Files.isSameFile(file, target)) {
                        throw new IllegalArgumentException(file + " is an input; give the output another name");
                    }
                }
            }
        }
    }

    private void warn(String warning) {
        command.commandLine().getErr().println("warning: " + warning);
    }

    private PrintWriter chatter() {
        return quiet
                ? new PrintWriter(Writer.nullWriter())
                : command.commandLine().getErr();
    }
}
