package org.unghost.cli.options;

import java.util.List;
import org.unghost.Settings;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** All that says how one scan is corrected: the options of {@code correct}, which a study gives to each of its scans. */
@Command
public final class CorrectOptions {
    @Mixin
    private OutputOptions output;

    @Mixin
    private InputOptions input;

    @Mixin
    private SettingsOptions solver;

    /** Parses and checks the words after {@code correct}; a mistake throws {@link CommandLine.ParameterException}. */
    public static CorrectOptions parse(List<String> words) {
        CorrectOptions options = new CorrectOptions();
        new CommandLine(options).setExpandAtFiles(false).parseArgs(words.toArray(String[]::new));
        var _ = options.settings();
        return options;
    }

    public InputOptions input() {
        return input;
    }

    public OutputOptions output() {
        return output;
    }

    /** The settings; those that do not go with the output are a usage error. */
    public Settings settings() {
        Settings settings = solver.settings();
        output.check(settings);
        return settings;
    }
}
