import org.jspecify.annotations.NullMarked;

/** The way from a scanner's readouts to corrected images. */
@NullMarked
module org.unghost.pipeline {
    requires static transitive org.jspecify;
    requires transitive org.unghost.io;
    requires transitive org.unghost.solver;

    exports org.unghost.pipeline;
}
