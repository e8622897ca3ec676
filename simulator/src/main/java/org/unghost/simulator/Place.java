package org.unghost.simulator;

/** A point of a slice, in the units of {@link Anatomy}. */
record Place(double x, double y) {}
