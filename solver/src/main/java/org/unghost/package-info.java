/** Corrects slices that are in memory. {@link org.unghost.Corrector} is the place to begin. */
package org.unghost;
