package org.unghost.cli.simulate;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A command of ours for the user to paste into a shell. */
record NextCommand(List<Object> words) {
    /** The launchers leave the name that they were called by in UNGHOST_COMMAND. */
    @Override
    public String toString() {
        return Stream.concat(Stream.of(System.getenv().getOrDefault("UNGHOST_COMMAND", "unghost")), words.stream())
                .map(NextCommand::quoted)
                .collect(joining(" "));
    }

    private static String quoted(Object word) {
        String text = word instanceof Path && word.toString().startsWith("-") ? "./" + word : word.toString();
        return text.matches("[\\w./,:=+@%-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
