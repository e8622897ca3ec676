package org.unghost;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * One of the slices that a multiband scan excites together.
 *
 * {@snippet :
 * List<Band> bands = Band.blipped(calibrations, 3, slice.sampling());
 * List<Result> results = corrector.correct(slice, bands, images.stream().map(Output::to).toList());
 * }
 *
 * @param calibration the coils at this band's position, from a scan of it alone and without blips
 * @param shift how far the blips move it towards higher rows, in fields of view: its line at {@code ky}, which is 0 at
 *     the centre of k-space, carries {@code exp(-2 pi i shift ky)}
 */
public record Band(Calibration calibration, double shift) {
    /** Checks that the shift is a number. */
    public Band {
        Objects.requireNonNull(calibration);
        if (!Double.isFinite(shift)) {
            throw new IllegalArgumentException("a band's shift is finite, not " + shift);
        }
    }

    /**
     * The bands of blipped CAIPI, of which the first stays in place.
     *
     * @param calibrations one for each band, in the order of their positions
     * @param caipi neighbouring bands lie {@code 1 / caipi} of the reduced field of view apart. It may be fractional,
     *     or negative for blips of the other sign; 1 is a scan without blips.
     * @param sampling the scan's, whose acceleration reduces the field of view
     * @return the bands, in the same order
     */
    public static List<Band> blipped(List<Calibration> calibrations, double caipi, Sampling sampling) {
        if (caipi == 0 || !Double.isFinite(caipi)) {
            throw new IllegalArgumentException("the CAIPI factor cannot be " + caipi + "; use 1 for no shift");
        }
        double step = 1 / (caipi * sampling.acceleration());
        return IntStream.range(0, calibrations.size())
                .mapToObj(band -> new Band(calibrations.get(band), band * step))
                .toList();
    }
}
