package org.unghost.cli.batch;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.unghost.cli.options.CorrectOptions;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What an option of {@code correct} is to a study. The kinds follow from its declaration, so a new one needs no entry. */
enum OptionKind {
    FLAG,
    VALUE,
    FILE_READ,
    FILE_WRITTEN,
    /** A flag that bears on the exit status alone. */
    STRICTNESS,
    /** It belongs to the process, and changes no image. */
    RESOURCE;

    static final String OUTPUT = "--output";

    private static final Map<String, OptionKind> KINDS = kinds();

    static Optional<OptionKind> find(String longName) {
        return Optional.ofNullable(KINDS.get(longName));
    }

    static OptionKind of(String longName) {
        return find(longName).orElseThrow();
    }

    private static Map<String, OptionKind> kinds() {
        CommandSpec correct = CommandSpec.forAnnotatedObject(new CorrectOptions());
        List<OptionSpec> onOutput =
                correct.mixins().getOrDefault("output", correct).options();
        return correct.options().stream().collect(toUnmodifiableMap(OptionSpec::longestName, option -> {
            if (List.of("--threads", "--memory-budget").contains(option.longestName())) {
                return RESOURCE;
            }
            if (List.of(option.auxiliaryTypes()).contains(Path.class)) {
                return onOutput.contains(option) ? FILE_WRITTEN : FILE_READ;
            }
            if (option.longestName().equals("--strict")) {
                return STRICTNESS;
            }
            return option.arity().max() == 0 ? FLAG : VALUE;
        }));
    }
}
