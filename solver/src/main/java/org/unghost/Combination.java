package org.unghost;

/** How the images of all coils, polarities and shots become the result. */
public enum Combination {
    /** Root of the sum over coils of the mean square over polarities and shots. Real. The default. */
    RSS,
    /** The first principal component of all the images, as in the paper. Complex. */
    PCA,
    /** A locally matched filter. Complex: it keeps the image's phase. */
    ADAPTIVE,
    /** Every image, as {@code [shot][polarity][coil][row][column]}. */
    NONE
}
