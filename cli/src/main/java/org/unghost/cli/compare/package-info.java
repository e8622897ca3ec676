/** The commands that set the methods against each other: {@code compare} and {@code landscape}. */
package org.unghost.cli.compare;
