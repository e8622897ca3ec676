package org.unghost;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A view of one slice's raw samples in the caller's memory, which is only ever read, and only by the calling thread.
 *
 * <p>The samples are pairs of 32-bit floats (real, imaginary) in native byte order, laid out as {@code
 * [coil][line][sample]} with the sample varying fastest. The centre of k-space is line {@code lines / 2}. Reversed
 * lines are already flipped, so that the readout frequency rises along every line.
 */
public final class KSpace {
    private final MemorySegment data;
    private final Readout readout;
    private final int lines;
    private final int coils;
    private final @Nullable Noise noise;

    private KSpace(MemorySegment data, Readout readout, int lines, int coils, @Nullable Noise noise) {
        this.data = data;
        this.readout = readout;
        this.lines = lines;
        this.coils = coils;
        this.noise = noise;
    }

    /**
     * Views evenly spaced samples whose centre is sample {@code samples / 2}.
     *
     * @param data on or off the heap, from any arena
     * @param samples samples in a line
     * @param lines lines of the full grid, acquired or not
     * @param coils receive channels
     * @return the view
     * @throws InvalidScanException if a size is not positive or {@code data} is too short
     */
    public static KSpace of(MemorySegment data, int samples, int lines, int coils) {
        if (samples < 1 || lines < 1 || coils < 1) {
            throw new InvalidScanException(
                    "k-space sizes must be positive, not " + samples + " x " + lines + " x " + coils);
        }
        if (data.byteSize() / (2L * Float.BYTES) / samples / lines < coils) {
            throw new InvalidScanException("%d bytes are too few for %d samples x %d lines x %d coils of complex64"
                    .formatted(data.byteSize(), samples, lines, coils));
        }
        return new KSpace(data, Readout.cartesian(samples), lines, coils, null);
    }

    /**
     * Views an array as {@link #of(MemorySegment, int, int, int)} views a segment.
     *
     * @param data real and imaginary parts in turn
     * @param samples samples in a line
     * @param lines lines of the full grid, acquired or not
     * @param coils receive channels
     * @return the view
     */
    public static KSpace of(float[] data, int samples, int lines, int coils) {
        return of(MemorySegment.ofArray(data), samples, lines, coils);
    }

    /**
     * Says where the samples lie, for ramp sampling, oversampling or an asymmetric echo.
     *
     * @param readout a readout with this view's number of samples
     * @return a view of the same memory
     */
    public KSpace withReadout(Readout readout) {
        if (readout.samples() != samples()) {
            throw new InvalidScanException(
                    "the readout describes " + readout.samples() + " samples, but the lines have " + samples());
        }
        return new KSpace(data, readout, lines, coils, noise);
    }

    /**
     * Asks for the coils' noise to be whitened. A slice that is corrected with a {@link Calibration} is whitened as
     * its calibration scan was.
     *
     * @param noise the noise of this view's coils
     * @return a view of the same memory
     */
    public KSpace withNoise(Noise noise) {
        if (Objects.requireNonNull(noise).coils() != coils) {
            throw new InvalidScanException("the noise scan has " + noise.coils() + " coils, but the data " + coils);
        }
        return new KSpace(data, readout, lines, coils, noise);
    }

    /** {@return the caller's memory} */
    public MemorySegment data() {
        return data;
    }

    /** {@return the number of samples in a line} */
    public int samples() {
        return readout.samples();
    }

    /** {@return the number of lines, which is the image's height} */
    public int lines() {
        return lines;
    }

    /** {@return the number of receive channels} */
    public int coils() {
        return coils;
    }

    /** {@return where the samples lie, and the image's width} */
    public Readout readout() {
        return readout;
    }

    /** {@return the coils' noise, if it is known} */
    public Optional<Noise> noise() {
        return Optional.ofNullable(noise);
    }
}
