/**
 * Whole scans: opens a scanner's file, describes it, and corrects it to files or to a listener, as {@code unghost correct} does. Start at {@link org.unghost.scan.EpiScan}.
 */
package org.unghost.scan;
