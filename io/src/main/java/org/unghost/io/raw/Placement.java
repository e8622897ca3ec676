package org.unghost.io.raw;

/**
 * Where a slice's image, the centred inverse FFT of its samples, lies in the patient.
 *
 * @param centre the position of pixel {@code (columns / 2, rows / 2)}
 * @param alongRow the direction of rising column numbers, which is the readout's
 * @param alongColumn the direction of rising row numbers, which is the phase encoding's
 * @param normal the direction of slice selection
 */
public record Placement(Vector3 centre, Vector3 alongRow, Vector3 alongColumn, Vector3 normal) {
    /** What a file without geometry gives. */
    public static final Placement UNKNOWN = new Placement(Vector3.ZERO, Vector3.ZERO, Vector3.ZERO, Vector3.ZERO);

    private static final double TOLERANCE = 1e-3;

    /** From Siemens' gradient directions. Its samples have the opposite sign of phase, which turns the image round. */
    public static Placement ofSiemens(Vector3 centre, Vector3 read, Vector3 phase, Vector3 slice) {
        return new Placement(centre, read.times(-1), phase.times(-1), slice);
    }

    /** The same at another position. */
    public Placement movedBy(Vector3 offset) {
        return new Placement(centre.plus(offset), alongRow, alongColumn, normal);
    }

    /** Whether the directions are orthonormal and the position finite. */
    public boolean isKnown() {
        return Double.isFinite(centre.length())
                && Math.abs(alongRow.length() - 1) < TOLERANCE
                && Math.abs(alongColumn.length() - 1) < TOLERANCE
                && Math.abs(normal.length() - 1) < TOLERANCE
                && Math.abs(Math.abs(alongRow.cross(alongColumn).dot(normal)) - 1) < TOLERANCE;
    }

    /** Whether two slices have the same three directions. */
    public boolean isParallelTo(Placement other) {
        return alongRow.minus(other.alongRow).length() < TOLERANCE
                && alongColumn.minus(other.alongColumn).length() < TOLERANCE;
    }
}
