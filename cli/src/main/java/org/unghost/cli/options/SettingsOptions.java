package org.unghost.cli.options;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.unghost.Combination;
import org.unghost.Engine;
import org.unghost.Method;
import org.unghost.Settings;
import org.unghost.Start;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** An option for every field of {@link Settings}, for all commands that correct. */
public final class SettingsOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            converter = Methods.class,
            completionCandidates = Methods.class,
            description = "One of ${COMPLETION-CANDIDATES}. The first is the default.")
    private Optional<Method> method = Optional.empty();

    @Option(
            names = "--combine",
            paramLabel = "HOW",
            converter = Combinations.class,
            description = "rss (default), pca, adaptive (keeps the phase), or none for every coil, polarity and shot.")
    private Optional<Combination> combination = Optional.empty();

    @Option(
            names = "--engine",
            paramLabel = "NAME",
            converter = Engines.class,
            description = "fast (default), or reference for the paper's explicit matrix.")
    private Optional<Engine> engine = Optional.empty();

    @Option(names = "--threads", paramLabel = "N", description = "Compute threads. Default: one for each processor.")
    private Optional<Integer> threads = Optional.empty();

    @Option(
            names = "--memory-budget",
            paramLabel = "SIZE",
            converter = Bytes.class,
            description = "The most memory that the solver may hold, such as 500M or 2G.")
    private Optional<Long> memoryBudget = Optional.empty();

    @Option(names = "--correct-drift", description = "Undo the shift that frequency drift causes over a run.")
    private boolean correctDrift;

    @Option(names = "--keep-spikes", description = "Do not look for spikes in k-space, nor fill them in.")
    private boolean keepSpikes;

    @Mixin
    private ModelOptions model;

    @Option(names = "--weight", paramLabel = "X", description = "Of the low-rank term. Default: automatic.")
    private Optional<Double> weight = Optional.empty();

    @Option(names = "--iterations", paramLabel = "N", description = "The most low-rank steps. Default: automatic.")
    private Optional<Integer> iterations = Optional.empty();

    @Option(names = "--tolerance", paramLabel = "X", description = "The relative fall in cost at which the steps end.")
    private Optional<Double> tolerance = Optional.empty();

    @Option(
            names = "--start",
            paramLabel = "NAME",
            converter = Starts.class,
            completionCandidates = Starts.class,
            description = "Where the steps begin: ${COMPLETION-CANDIDATES}.")
    private Optional<Start> start = Optional.empty();

    @Option(names = "--no-align", description = "Do not remove a linear phase between the polarities first.")
    private boolean noAlign;

    @Option(
            names = "--paper",
            description = "Follow the paper in whatever is not set: start, weight, rank, no alignment.")
    private boolean paper;

    @Option(
            names = "--all-coils",
            description = "Free every virtual coil in ac-loraks, as the paper's Eq. 14 does. Slow.")
    private boolean allCoils;

    @Option(names = "--no-wrap-around", description = "Keep neighbourhoods within k-space. Needs --engine reference.")
    private boolean noWrapAround;

    /** The settings; a value out of range is a usage error. */
    public Settings settings() {
        try {
            Settings.Builder settings = model.settings(command).toBuilder()
                    .align(!noAlign)
                    .paper(paper)
                    .allCoils(allCoils)
                    .wrapAround(!noWrapAround)
                    .correctDrift(correctDrift)
                    .repairSpikes(!keepSpikes);
            method.ifPresent(settings::method);
            combination.ifPresent(settings::combination);
            engine.ifPresent(settings::engine);
            threads.ifPresent(settings::threads);
            memoryBudget.ifPresent(settings::memoryBudget);
            weight.ifPresent(settings::weight);
            iterations.ifPresent(settings::iterations);
            tolerance.ifPresent(settings::tolerance);
            start.ifPresent(settings::start);
            return settings.build();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
    }

    public static final class Methods extends Spelling<Method> {
        Methods() {
            super(Method.class);
        }
    }

    static final class Combinations extends Spelling<Combination> {
        Combinations() {
            super(Combination.class);
        }
    }

    static final class Engines extends Spelling<Engine> {
        Engines() {
            super(Engine.class);
        }
    }

    static final class Starts extends Spelling<Start> {
        Starts() {
            super(Start.class);
        }
    }

    static final class Bytes implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            Matcher size =
                    Pattern.compile("([0-9]+(?:\\.[0-9]+)?) ?([KMGT]?)(?:I?B)?").matcher(text.toUpperCase(Locale.ROOT));
            if (!size.matches()) {
                throw new TypeConversionException("'" + text + "' is no size such as 500M or 2G");
            }
            int power = size.group(2).isEmpty() ? 0 : 1 + "KMGT".indexOf(size.group(2));
            return (long) (Double.parseDouble(size.group(1)) * Math.pow(1024, power));
        }
    }
}
