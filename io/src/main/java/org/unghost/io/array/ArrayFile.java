package org.unghost.io.array;

import java.util.List;
import org.unghost.io.ScanFile;

/** A file of arrays, which says nothing of how they were acquired. */
public interface ArrayFile extends ScanFile {
    /** Its arrays of numbers. Real ones are read with an imaginary part of zero. */
    List<Variable> variables();

    /** Gives access to one of {@link #variables()} until the file is closed. */
    ComplexArray open(Variable variable);

    /** Whether the format itself fixes the meaning of the axes, as BART's does. */
    default boolean hasBartAxes() {
        return false;
    }
}
