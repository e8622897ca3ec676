package org.unghost.scan.picture;

import java.util.List;
import java.util.stream.IntStream;

/** Colours spread evenly over a range of values. A value beyond it gets the colour of the nearer end. */
public record Palette(double low, double high, List<Colour> colours) {
    /** Black at 0, and white from the given value. */
    public static Palette grey(double white) {
        return new Palette(0, white, List.of(Colour.BLACK, Colour.WHITE));
    }

    /** From dark violet at 0 to pale yellow, in rising lightness. */
    public static Palette heat(double high) {
        return of(0, high, 0x140b34, 0x57106e, 0xbc3754, 0xf98e09, 0xfcffa4);
    }

    /** For radians: blue below 0, white at 0, red above, and the same dark colour at both ends. */
    public static Palette phase() {
        return of(-Math.PI, Math.PI, 0x4a2a5a, 0x3f76c0, 0xf2eeee, 0xc4553f, 0x4a2a5a);
    }

    private static Palette of(double low, double high, int... rgb) {
        return new Palette(low, high, IntStream.of(rgb).mapToObj(Colour::of).toList());
    }

    /** The colour of a value; the lowest one for NaN, or where the range is empty. */
    public Colour at(double value) {
        double share = (value - low) / (high - low);
        double place = (share > 0 ? Math.min(share, 1) : 0) * (colours.size() - 1);
        int below = Math.min((int) place, colours.size() - 2);
        return colours.get(below).towards(colours.get(below + 1), place - below);
    }
}
