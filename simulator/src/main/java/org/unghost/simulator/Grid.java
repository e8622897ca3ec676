package org.unghost.simulator;

/** Where pixels lie, in the units of {@link Anatomy}. */
record Grid(int columns, int rows, double fieldOfView) {
    int pixels() {
        return columns * rows;
    }

    double x(int column) {
        int fromCentre = column - columns / 2;
        return 2.0 * fromCentre / columns;
    }

    double y(int row) {
        int fromCentre = row - rows / 2;
        return 2 * fieldOfView * fromCentre / rows;
    }

    double rowHeight() {
        return 2 * fieldOfView / rows;
    }

    /** The longer side of a pixel. */
    double pixel() {
        return Math.max(2.0 / columns, rowHeight());
    }
}
