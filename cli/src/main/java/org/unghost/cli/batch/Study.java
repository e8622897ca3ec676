package org.unghost.cli.batch;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/**
 * The files of a study.
 *
 * @param jobs those that may be scans
 * @param settled those that need no look inside
 */
record Study(List<ScanJob> jobs, List<ScanRow> settled) {
    /**
     * What holds for every scan, unless a manifest says otherwise.
     *
     * @param options as in {@link ScanJob}
     * @param extension of the images, with its dot
     * @param reports whether each scan gets a report
     */
    record Defaults(NavigableMap<String, String> options, String extension, boolean reports) {
        /** Names the outputs that have no name yet, after a path without extension. */
        void nameOutputs(NavigableMap<String, String> given, String stem) {
            given.putIfAbsent(OptionKind.OUTPUT, stem + extension);
            if (reports) {
                given.putIfAbsent("--report", stem + "_report.html");
            }
        }
    }

    /** Refuses outputs that would replace each other, or a file that is read. */
    void requireDistinct(Path outputFolder) {
        Map<Path, String> uses = new HashMap<>();
        StudyTables.FILES.forEach(table -> uses.put(outputFolder.resolve(table), "the study's table"));
        for (ScanJob job : jobs) {
            uses.put(Path.of(job.input()), "an input");
            job.files(OptionKind.FILE_READ).forEach(file -> uses.put(Path.of(file), "an input"));
        }
        for (ScanJob job : jobs) {
            for (String file : job.claims()) {
                String other = uses.put(outputFolder.resolve(file), "an output of " + job.name());
                if (other != null) {
                    throw new IllegalArgumentException(
                            "%s would be written for %s, but is %s; choose another output folder, or name the outputs in a manifest"
                                    .formatted(outputFolder.resolve(file), job.name(), other));
                }
            }
        }
    }
}
