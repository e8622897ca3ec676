import org.jspecify.annotations.NullMarked;

/** Whole scans: from a scanner's file to images, sidecars and reports. */
@NullMarked
@SuppressWarnings("module") // The command line is built after this module.
module org.unghost.scan {
    requires static transitive org.jspecify;
    requires transitive org.unghost.solver;
    requires org.unghost.pipeline;

    exports org.unghost.scan;
    exports org.unghost.scan.output to
            org.unghost.cli;
    exports org.unghost.scan.picture to
            org.unghost.cli;
    exports org.unghost.scan.report to
            org.unghost.cli;
    exports org.unghost.scan.run to
            org.unghost.cli;
}
