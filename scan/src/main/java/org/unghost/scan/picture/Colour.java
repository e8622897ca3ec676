package org.unghost.scan.picture;

/** Red, green and blue, each from 0 to 255. */
public record Colour(int red, int green, int blue) {
    public static final Colour BLACK = of(0x000000);
    public static final Colour WHITE = of(0xffffff);

    /** From 0xRRGGBB. */
    public static Colour of(int rgb) {
        return new Colour(rgb >> 16 & 0xff, rgb >> 8 & 0xff, rgb & 0xff);
    }

    /** The colour a share of the way to another. */
    public Colour towards(Colour other, double share) {
        return new Colour(
                (int) Math.round(red + share * (other.red - red)),
                (int) Math.round(green + share * (other.green - green)),
                (int) Math.round(blue + share * (other.blue - blue)));
    }
}
