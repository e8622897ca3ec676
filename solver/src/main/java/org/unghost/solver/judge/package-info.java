/**
 * Tells right from wrong, from evidence that takes no regions from the result: whether raw lines look like k-space
 * ({@link org.unghost.solver.judge.EchoShape}), whether they resemble an earlier frame's ({@link
 * org.unghost.solver.judge.Likeness}), and how well the model explains them ({@link org.unghost.solver.judge.Misfit}).
 */
package org.unghost.solver.judge;
