import org.jspecify.annotations.NullMarked;

/** Nyquist ghost correction by structured low-rank modelling. */
@NullMarked
module org.unghost.solver {
    requires static transitive org.jspecify;
    requires static jdk.incubator.vector;
    requires org.unghost.bindings;

    exports org.unghost;
}
