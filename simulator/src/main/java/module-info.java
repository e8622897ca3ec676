import org.jspecify.annotations.NullMarked;

/** Simulated EPI scans with a known truth. */
@NullMarked
module org.unghost.simulator {
    requires static transitive org.jspecify;
    requires org.unghost.bindings;

    exports org.unghost.simulator;
}
