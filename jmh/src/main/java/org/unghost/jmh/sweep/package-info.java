/** Counts wrong images without a warning, and sound ones with one, over random scans. */
package org.unghost.jmh.sweep;
