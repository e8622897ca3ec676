package org.unghost;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * What a scanner acquires to learn the coils. It covers the slice's field of view with the slice's coils; its matrix
 * may differ. Lines that are all zero count as not acquired.
 */
public sealed interface CalibrationScan {
    /**
     * A scan without a ghost, such as FLASH, or lines of one polarity.
     *
     * @param kSpace a block of neighbouring lines around the centre
     */
    record Cartesian(KSpace kSpace) implements CalibrationScan {
        /** Checks for null. */
        public Cartesian {
            Objects.requireNonNull(kSpace);
        }
    }

    /**
     * The same lines acquired once with each polarity.
     *
     * @param forward a block of neighbouring lines around the centre
     * @param reverse the same lines, acquired backwards and flipped
     */
    record DualPolarity(KSpace forward, KSpace reverse) implements CalibrationScan {
        /** Checks that the two agree in size. */
        public DualPolarity {
            if (forward.samples() != reverse.samples()
                    || forward.lines() != reverse.lines()
                    || forward.coils() != reverse.coils()) {
                throw new InvalidScanException("the calibration scan's two polarities differ in size");
            }
        }
    }

    /**
     * Unaccelerated EPI, single-shot or segmented, whose own ghost is removed first.
     *
     * @param slice neighbouring lines around the centre
     */
    record Epi(EpiSlice slice) implements CalibrationScan {
        /** Checks that no line is skipped. */
        public Epi {
            if (slice.sampling().acceleration() > 1) {
                throw new InvalidScanException("an EPI calibration scan must not skip lines");
            }
        }
    }

    /**
     * Coil sensitivities that were estimated elsewhere, in any scale and zero outside the support. The methods that are
     * built on SENSE use them as they are; the others learn their constraint from them. {@link Method#DPG} cannot.
     *
     * @param data complex64 as {@code [coil][row][column]}
     * @param columns the image's width
     * @param rows the image's height
     * @param coils receive channels
     */
    record Maps(MemorySegment data, int columns, int rows, int coils) implements CalibrationScan {
        /** Checks the sizes. */
        public Maps {
            KSpace.of(data, columns, rows, coils);
        }
    }
}
