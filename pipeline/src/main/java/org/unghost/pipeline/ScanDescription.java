package org.unghost.pipeline;

import static org.unghost.pipeline.source.Findings.number;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;
import org.unghost.InvalidScanException;
import org.unghost.io.ScanFile;
import org.unghost.io.image.Geometry;
import org.unghost.pipeline.source.Findings;

/**
 * What a file holds, in words, as far as it can be told. It never quotes the file's header.
 *
 * @param facts by name
 * @param warnings what a user should know
 * @param refusal why it cannot be corrected as it is, with the remedy
 * @param calibrated whether it comes with a calibration scan
 */
public record ScanDescription(
        SequencedMap<String, String> facts, List<String> warnings, Optional<String> refusal, boolean calibrated) {
    /** Describes a file; throws {@link InvalidScanException} only if not even its header can be read. */
    public static ScanDescription of(Path path, ScanOptions options) {
        Findings findings = new Findings();
        ScanFile file = ScanFile.open(path, options.measurement());
        try (Scan scan = Scan.open(file, options, findings)) {
            noteGeometry(scan.geometry(List.of(0)), findings);
            Optional<String> refusal = scan.sampling().acceleration() > 1 && !scan.isCalibrated()
                    ? Optional.of("the scan is accelerated and has no calibration lines; give them with --acs FILE")
                    : Optional.empty();
            return new ScanDescription(findings.facts(), findings.warnings(), refusal, scan.isCalibrated());
        } catch (InvalidScanException refused) {
            return new ScanDescription(
                    findings.facts(), findings.warnings(), Optional.ofNullable(refused.getMessage()), false);
        }
    }

    private static void noteGeometry(Geometry geometry, Findings findings) {
        if (!geometry.withFrameSeconds(0).equals(Geometry.UNKNOWN)) {
            findings.note(
                    "voxel",
                    number(geometry.columnStep().length()) + " x "
                            + number(geometry.rowStep().length())
                            + " x " + number(geometry.sliceStep().length()) + " mm"
                            + (geometry.oriented() ? "" : ", orientation unknown"));
        }
        if (geometry.frameSeconds() > 0) {
            findings.note("frame time", number(geometry.frameSeconds()) + " s");
        }
    }
}
