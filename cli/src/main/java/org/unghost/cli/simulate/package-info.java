/** The commands that make scans with a known truth: {@code simulate} and {@code demo}. */
package org.unghost.cli.simulate;
