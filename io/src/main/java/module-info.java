import org.jspecify.annotations.NullMarked;

/** Scan readers and image writers. */
@NullMarked
module org.unghost.io {
    requires static transitive org.jspecify;
    requires transitive org.unghost.solver;
}
