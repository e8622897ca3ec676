package org.unghost.io.image;

/** Which image of a set is meant, each counted from 0. */
public record ImageIndex(int slice, int frame, int echo) {
    /** The first, or only, image. */
    public static final ImageIndex FIRST = new ImageIndex(0, 0, 0);
}
