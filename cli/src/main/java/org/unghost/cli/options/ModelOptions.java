package org.unghost.cli.options;

import java.util.Optional;
import org.unghost.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that shape the LORAKS matrices and their ranks. */
public final class ModelOptions {
    @Option(names = "--virtual-coils", paramLabel = "N", description = "Channels to compress to. Default: automatic.")
    private Optional<Integer> virtualCoils = Optional.empty();

    @Option(names = "--radius", paramLabel = "N", description = "Of a k-space neighbourhood. Default: automatic.")
    private Optional<Integer> radius = Optional.empty();

    @Option(
            names = "--calibration-rank",
            paramLabel = "N",
            description = "Of the calibration matrix. Default: automatic.")
    private Optional<Integer> calibrationRank = Optional.empty();

    @Option(names = "--rank", paramLabel = "N", description = "Of the low-rank model. Default: automatic.")
    private Optional<Integer> rank = Optional.empty();

    /** The defaults with these options; a value out of range is a usage error of the command. */
    public Settings settings(CommandSpec command) {
        try {
            Settings.Builder settings = Settings.builder();
            virtualCoils.ifPresent(settings::virtualCoils);
            radius.ifPresent(settings::radius);
            calibrationRank.ifPresent(settings::calibrationRank);
            rank.ifPresent(settings::rank);
            return settings.build();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
    }
}
