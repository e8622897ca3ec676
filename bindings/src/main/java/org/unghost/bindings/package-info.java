/**
 * Single-precision linear algebra and FFTs on off-heap memory.
 *
 * <p>A wrong extent in a native call kills the JVM, so every shape, stride and segment is checked first, and a bad one
 * gives an {@link java.lang.IllegalArgumentException}. Memory belongs to the caller. Any number of threads may call in
 * at once, and each call runs on its caller's thread alone.
 */
package org.unghost.bindings;
