package org.unghost.solver.lowrank;

/** The two LORAKS matrices. Both engines work over the reals, where a complex matrix has each singular value twice. */
public enum MatrixKind {
    /** Eq. 1, whose rank is low for limited support and several coils. */
    C(1, 2),
    /** Eq. 2, whose rank is low for a smooth phase too. */
    S(LowRankProblem.S_GAIN, 1);

    private final int gain;
    private final int copies;

    MatrixKind(int gain, int copies) {
        this.gain = gain;
        this.copies = copies;
    }

    /** The matrix's squared norm over that of the C matrix. */
    public int gain() {
        return gain;
    }

    /** How often each singular value occurs in the matrix's real form. */
    public int copies() {
        return copies;
    }

    /** The singular values, from those of the real form. Both are in falling order. */
    public float[] distinct(float[] ofRealForm) {
        float[] values = new float[ofRealForm.length / copies];
        for (int i = 0; i < values.length; i++) {
            values[i] = ofRealForm[i * copies];
        }
        return values;
    }
}
