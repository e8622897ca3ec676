package org.unghost.pipeline;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.unghost.Calibration;
import org.unghost.CalibrationScan;
import org.unghost.Corrector;
import org.unghost.Series;

/** What the corrector keeps for one slice position: its calibration, and a series for each echo. */
final class SlicePosition implements AutoCloseable {
    private final Corrector corrector;
    private final Optional<Calibration> calibration;
    private final Map<Integer, Series> echoes = new HashMap<>();

    SlicePosition(Corrector corrector, Optional<CalibrationScan> scan) {
        this.corrector = corrector;
        this.calibration = scan.map(corrector::calibrate);
    }

    Series series(int echo) {
        return echoes.computeIfAbsent(
                echo, _ -> calibration.map(corrector::series).orElseGet(corrector::series));
    }

    @Override
    public void close() {
        echoes.values().forEach(Series::close);
        calibration.ifPresent(Calibration::close);
    }
}
