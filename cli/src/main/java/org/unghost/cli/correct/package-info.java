/** The commands on one scan, {@code correct} and {@code info}: thin users of {@code org.unghost.scan}. */
package org.unghost.cli.correct;
