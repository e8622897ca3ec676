package org.unghost.io.raw;

import java.util.Optional;
import org.unghost.Ramps;

/**
 * The k-space that a protocol plans. A number is 0 where the header does not give it.
 *
 * @param columns the image's width without oversampling
 * @param rows the lines of the full grid
 * @param oversampling how much wider the sampled field of view is, at least 1
 * @param ramps the readout gradient, where samples were taken on its ramps
 * @param acceleration the step between an image's lines, at least 1
 * @param lastLine the highest value that the line counter may take
 * @param extent the field of view of those columns and rows
 */
public record Encoding(
        int columns,
        int rows,
        double oversampling,
        Optional<Ramps> ramps,
        int acceleration,
        int lastLine,
        Extent extent) {
    /** A slice's size in millimetres. */
    public record Extent(double width, double height, double thickness) {
        /** Whether all three are given. */
        public boolean isKnown() {
            return width > 0 && height > 0 && thickness > 0 && Double.isFinite(width + height + thickness);
        }
    }
}
