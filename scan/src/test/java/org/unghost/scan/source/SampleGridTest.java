package org.unghost.scan.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SampleGridTest {
    @Test
    void oneSampleFillsALineAndZerosOfEitherSignDoNot() {
        SampleGrid grid = SampleGrid.allocate(Arena.ofAuto(), 9, 6, 3);
        float[] readout = new float[2 * 9 * 3];
        Arrays.fill(readout, -0f);
        grid.put(1, readout);
        readout[readout.length - 1] = Float.MIN_VALUE;
        grid.put(2, readout);
        grid.put(5, Arrays.copyOf(new float[] {Float.NaN}, readout.length));

        assertThat(grid.filledLines()).containsExactly(2, 5);
    }
}
