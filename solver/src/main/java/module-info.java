import org.jspecify.annotations.NullMarked;

/** Nyquist ghost correction by structured low-rank modelling. */
@NullMarked
@SuppressWarnings("module") // The command line is built after this module.
module org.unghost.solver {
    requires static transitive org.jspecify;
    requires static jdk.incubator.vector;
    requires org.unghost.bindings;

    exports org.unghost;
    exports org.unghost.solver.study to
            org.unghost.cli;
}
