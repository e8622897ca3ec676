package org.unghost.scan;

/** Range checks for the builders. */
final class Arguments {
    private Arguments() {}

    static int positive(String name, int value) {
        return (int) positive(name, (double) value);
    }

    static double positive(String name, double value) {
        if (value > 0 && Double.isFinite(value)) {
            return value;
        }
        throw new IllegalArgumentException(name + " must be a finite number above 0");
    }
}
