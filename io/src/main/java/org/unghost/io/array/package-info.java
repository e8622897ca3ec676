/** Arrays of numbers, which say nothing of how they were acquired. */
package org.unghost.io.array;
