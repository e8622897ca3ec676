package example;

import java.io.IOException;
import java.nio.file.Path;
import org.unghost.Corrector;
import org.unghost.Settings;
import org.unghost.scan.EpiScan;
import org.unghost.scan.ScanOutput;
import org.unghost.scan.ScanResult;

/** Corrects a scanner's file to NIfTI with a sidecar: {@code CorrectScan meas.dat bold.nii.gz}. */
public final class CorrectScan {
    private CorrectScan() {}

    public static void main(String[] args) throws IOException {
        try (Corrector corrector = Corrector.open(Settings.defaults());
                EpiScan scan = EpiScan.open(Path.of(args[0]))) {
            ScanResult result = scan.correct(corrector, ScanOutput.to(Path.of(args[1])));
            result.warnings().forEach(System.out::println);
        }
    }
}
