package org.unghost.io.image;

import java.nio.file.Path;

/** The names of a NIfTI output's files. As in BIDS, each echo has its own, counted from 1. */
public final class BidsNames {
    private BidsNames() {}

    /** The image of one echo out of several, or the path itself where there is only one. */
    public static Path image(Path nifti, int echo, int echoes) {
        return echoes == 1
                ? nifti
                : ending(nifti, echo, echoes, ImageFormat.of(nifti).extension());
    }

    /** The JSON file beside that image. */
    public static Path sidecar(Path nifti, int echo, int echoes) {
        return ending(nifti, echo, echoes, ".json");
    }

    private static Path ending(Path nifti, int echo, int echoes, String extension) {
        return ImageFormat.of(nifti).withEnding(nifti, (echoes == 1 ? "" : "_echo-" + (echo + 1)) + extension);
    }
}
