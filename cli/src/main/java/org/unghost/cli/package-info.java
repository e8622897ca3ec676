/** The entry to the command line, how its JVM starts, and {@code doctor}, which says what that JVM found. */
package org.unghost.cli;
