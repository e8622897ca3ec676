package org.unghost.bindings;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import net.jqwik.api.constraints.IntRange;

/** A number of rows or columns, from none to past the size at which LAPACK starts to divide and conquer. */
@Retention(RetentionPolicy.RUNTIME)
@IntRange(min = 0, max = 40)
@interface Extent {}
