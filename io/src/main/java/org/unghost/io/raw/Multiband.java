package org.unghost.io.raw;

import java.util.OptionalDouble;

/**
 * What a protocol says about slices that are excited together.
 *
 * @param bands how many; 1 where it names no factor
 * @param caipi the blips' shift factor as stated, whose sign and field of view vary between sequences
 */
public record Multiband(int bands, OptionalDouble caipi) {
    /** One slice at a time. */
    public static final Multiband NONE = new Multiband(1, OptionalDouble.empty());

    /** From a header's numbers, which are 0 where it gives none. */
    public static Multiband of(double bands, double caipi) {
        if (!(bands >= 2)) {
            return NONE;
        }
        boolean stated = Double.isFinite(caipi) && Math.abs(caipi) >= 1;
        return new Multiband((int) bands, stated ? OptionalDouble.of(caipi) : OptionalDouble.empty());
    }
}
