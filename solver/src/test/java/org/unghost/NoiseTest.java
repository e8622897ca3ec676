package org.unghost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class NoiseTest {
    @Test
    void theCovarianceIsRowTimesConjugateColumn() {
        float[] secondIsTwiceITimesFirst = {1, 0, 0, -1, 0, 2, 2, 0};
        assertThat(Noise.measure(KSpace.of(secondIsTwiceITimesFirst, 2, 1, 2)).covariance())
                .containsExactly(new double[] {1, 0, 0, -2, 0, 2, 4, 0}, within(1e-12));
    }

    @Test
    void unusableScansAreRefused() {
        assertThatThrownBy(() -> Noise.measure(KSpace.of(new float[] {Float.NaN, 0}, 1, 1, 1)))
                .hasMessageContaining("NaN");
        assertThatThrownBy(() -> Noise.measure(KSpace.of(new float[4], 1, 1, 2)))
                .hasMessageContaining("too few");
    }
}
