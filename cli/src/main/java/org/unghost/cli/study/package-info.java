/** Comparisons of the methods, and the paper's figures of its theory. */
package org.unghost.cli.study;
