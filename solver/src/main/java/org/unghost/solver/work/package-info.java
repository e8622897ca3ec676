/** Threads and pooled memory, handed out through a {@code Workspace}. */
package org.unghost.solver.work;
