/** Readers of BART, NumPy and MATLAB 5 arrays, and the file access that all readers share. */
package org.unghost.io.internal;
