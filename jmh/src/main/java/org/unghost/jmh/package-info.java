/** The benchmarks of kernels, stages and whole slices, and the soak test. */
package org.unghost.jmh;
