package org.unghost.io.array;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.unghost.InvalidScanException;

/**
 * An array of numbers in a file.
 *
 * @param name its name, or "" where the file holds nothing else
 * @param shape its sizes in the order that the program that saved it shows
 * @param firstAxisFastest whether it is stored in Fortran's order rather than C's
 * @param complex whether its elements have an imaginary part
 */
public record Variable(String name, List<Long> shape, boolean firstAxisFastest, boolean complex) {
    private static final long MOST_ELEMENTS = 1L << 40;

    /** Copies the shape. */
    public Variable {
        shape = List.copyOf(shape);
    }

    /** The number of elements; throws {@link InvalidScanException} if there are none, or absurdly many. */
    public long elements() {
        long product = 1;
        for (long size : shape) {
            if (size < 1 || size > MOST_ELEMENTS / product) {
                throw new InvalidScanException("the array " + this + " is empty or impossibly large; save it again");
            }
            product *= size;
        }
        return product;
    }

    /** The name and the sizes, without control characters. */
    @Override
    public String toString() {
        String sizes = shape.stream().map(String::valueOf).collect(joining(" x "));
        return name.isEmpty() ? sizes : name.replaceAll("\\p{C}", "?") + " (" + sizes + ")";
    }
}
