/**
 * A study as a job for {@code spark-submit}. Only {@link org.unghost.spark.SparkCommand} knows Spark; the rest splits a
 * scan into parts and joins them, and is tested without it.
 */
@NullMarked
package org.unghost.spark;

import org.jspecify.annotations.NullMarked;
