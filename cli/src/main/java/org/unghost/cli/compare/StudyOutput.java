package org.unghost.cli.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.unghost.io.image.StagedFiles;
import org.unghost.scan.picture.Canvas;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A study's picture and figures as files. */
final class StudyOutput {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE.png",
            description = "A labelled picture.")
    private Optional<Path> picture = Optional.empty();

    @Option(names = "--csv", paramLabel = "FILE.csv", description = "Every figure, unrounded.")
    private Optional<Path> csv = Optional.empty();

    /** The files under their hidden names. */
    final class Drafts implements AutoCloseable {
        private final StagedFiles files = new StagedFiles();
        private Optional<Path> pictureDraft = Optional.empty();
        private Optional<Path> csvDraft = Optional.empty();

        /** To be called before the work, so that a bad name wastes none. */
        void stage() throws IOException {
            pictureDraft = draft(picture, ".png");
            csvDraft = draft(csv, ".csv");
        }

        /** The extension also keeps an input from being overwritten. */
        private Optional<Path> draft(Optional<Path> target, String extension) throws IOException {
            if (target.isPresent()
                    && !target.get().toString().toLowerCase(Locale.ROOT).endsWith(extension)) {
                throw new ParameterException(command.commandLine(), target.get() + " must end in " + extension);
            }
            return target.isEmpty() ? target : Optional.of(files.stage(target.get()));
        }

        void commit(Supplier<Canvas> drawing, String figures) throws IOException {
            if (pictureDraft.isPresent()) {
                Files.write(pictureDraft.get(), drawing.get().png());
            }
            if (csvDraft.isPresent()) {
                Files.writeString(csvDraft.get(), figures);
            }
            files.commit();
            files.targets().forEach(file -> command.commandLine().getErr().println("wrote " + file));
        }

        @Override
        public void close() {
            files.close();
        }
    }

    Drafts drafts() {
        return new Drafts();
    }

    boolean wantsPicture() {
        return picture.isPresent();
    }
}
