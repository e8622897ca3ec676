package org.unghost.bindings;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.unghost.bindings.Fft.Direction.FORWARD;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FftTest {
    @Property(tries = 150)
    void transformsTheMiddleAxisAtAnyAlignment(
            @ForAll @IntRange(min = 1, max = 70) int length, @ForAll Fft.Direction direction, @ForAll Random random) {
        int inner = random.nextInt(1, 6);
        int outer = random.nextInt(1, 4);
        MemorySegment data =
                Arena.ofAuto().allocate(8L * inner * length * outer + 64, 64).asSlice(4L * random.nextInt(9));
        ComplexMatrix array = ComplexMatrix.of(data, inner, length * outer);
        Plain.random(random, inner, length * outer, true).copyTo(array);
        ComplexMatrix before = Plain.of(array).complex();

        try (Fft fft = Fft.along(inner, length, outer, direction)) {
            fft.execute(data);
        }

        Plain fourier = Plain.fourier(length, direction == FORWARD ? -1 : 1);
        for (int start = 0; start < length * outer; start += length) {
            Plain.of(array.block(0, start, inner, length))
                    .assertCloseTo(
                            Plain.of(before.block(0, start, inner, length)).times(fourier));
        }
    }

    @Example
    void rejectsImpossibleExtents() {
        int most = Integer.MAX_VALUE;
        assertThatIllegalArgumentException().isThrownBy(() -> Fft.along(0, 4, 1, FORWARD));
        assertThatIllegalArgumentException().isThrownBy(() -> Fft.along(1, -4, 1, FORWARD));
        assertThatIllegalArgumentException().isThrownBy(() -> Fft.along(1, 4, 0, FORWARD));
        assertThatIllegalArgumentException().isThrownBy(() -> Fft.along(most, most, most, FORWARD));
    }

    @Example
    void rejectsUnfitMemory() {
        MemorySegment data = Arena.ofAuto().allocate(100, 16);
        try (Fft fft = Fft.along(2, 3, 2, FORWARD)) {
            assertThatIllegalArgumentException().isThrownBy(() -> fft.execute(data.asSlice(0, 95)));
            assertThatIllegalArgumentException().isThrownBy(() -> fft.execute(data.asSlice(1)));
            assertThatIllegalArgumentException().isThrownBy(() -> fft.execute(data.asReadOnly()));
            assertThatIllegalArgumentException().isThrownBy(() -> fft.execute(MemorySegment.ofArray(new float[24])));
        }
    }

    @Example
    void closesOnceAndForAll() {
        Fft fft = Fft.along(1, 4, 1, FORWARD);
        fft.close();
        fft.close();
        assertThatIllegalStateException()
                .isThrownBy(() -> fft.execute(Arena.ofAuto().allocate(32, 16)));
    }
}
