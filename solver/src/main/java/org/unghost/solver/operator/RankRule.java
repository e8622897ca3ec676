package org.unghost.solver.operator;

/** Chooses a rank from all of a matrix's singular values, given in falling order. */
@FunctionalInterface
public interface RankRule {
    /** The rank, which is at least 1. Only {@link #above} with unknown noise may keep all. */
    int choose(float[] singularValues);

    static RankRule fixed(int rank) {
        return values -> Math.clamp(rank, 1, values.length - 1);
    }

    /**
     * Keeps what stands out from both the largest value and the noise.
     *
     * @param share the share of the largest value below which signal is given up
     * @param noiseIndex where in the spectrum only noise can be left; past its end, the noise is taken as unknown
     * @param noiseFactor how far above that value signal begins
     */
    static RankRule above(double share, int noiseIndex, double noiseFactor) {
        return values -> {
            double noise = noiseIndex < values.length ? values[noiseIndex] : 0;
            double threshold = Math.max(share * values[0], noiseFactor * noise);
            int rank = 1;
            while (rank < values.length && values[rank] > threshold) {
                rank++;
            }
            return rank;
        };
    }

    /**
     * The paper's rule, the point where a plot of the values flattens out: from there on they keep within a hundredth
     * of the plot's height of the straight line through its last third.
     */
    static RankRule whereFlat() {
        return values -> {
            int last = values.length - 1;
            int tail = Math.ceilDiv(last, 3);
            double slope = (double) (values[last - tail] - values[last]) / tail;
            int rank = 1;
            while (rank < last && values[rank] > values[last] + slope * (last - rank) + 0.01 * values[0]) {
                rank++;
            }
            return rank;
        };
    }

    /** The singular values of a matrix, in falling order, from its Gram matrix's eigenvalues in rising order. */
    static float[] singularValues(float[] eigenvalues) {
        float[] values = new float[eigenvalues.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) Math.sqrt(Math.max(0, eigenvalues[values.length - 1 - i]));
        }
        return values;
    }
}
