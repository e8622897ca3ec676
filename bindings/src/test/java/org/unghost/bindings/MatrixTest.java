package org.unghost.bindings;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MatrixTest {
    private final Arena arena = Arena.ofAuto();

    @Test
    void storesColumnsOneAfterAnother() {
        Matrix real = Matrix.allocate(arena, 2, 3);
        real.block(1, 1, 1, 2).set(0, 1, 7);
        assertThat(real.data().toArray(JAVA_FLOAT)).containsExactly(0, 0, 0, 0, 0, 7);

        ComplexMatrix complex = ComplexMatrix.allocate(arena, 2, 2);
        complex.block(0, 1, 2, 1).set(0, 0, 3, 4);
        assertThat(complex.data().toArray(JAVA_FLOAT)).containsExactly(0, 0, 0, 0, 3, 4, 0, 0);
    }

    @Test
    void allocatesOnCacheLines() {
        for (int rows = 1; rows < 9; rows++) {
            assertThat(Matrix.allocate(arena, rows, 1).data().address() % 64).isZero();
            assertThat(ComplexMatrix.allocate(arena, rows, 1).data().address() % 64)
                    .isZero();
        }
    }

    @Test
    void needsNoRoomAfterTheLastColumn() {
        MemorySegment seven = arena.allocate(JAVA_FLOAT, 7);
        assertThat(new Matrix(seven, 2, 2, 5).get(1, 1)).isZero();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Matrix(seven, 2, 2, 6))
                .withMessageContaining("needs 8");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ComplexMatrix.of(seven, 2, 2))
                .withMessageContaining("holds 3");
    }

    @Test
    void rejectsImpossibleShapes() {
        MemorySegment data = arena.allocate(JAVA_FLOAT, 64);
        int most = Integer.MAX_VALUE;
        assertThatIllegalArgumentException().isThrownBy(() -> Matrix.of(data, -1, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> Matrix.allocate(arena, 2, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> new Matrix(data, 3, 2, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> new Matrix(data, 0, 2, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> Matrix.of(data, 1 << 16, 1 << 16));
        assertThatIllegalArgumentException().isThrownBy(() -> ComplexMatrix.of(data, most, most));
    }

    @Test
    void rejectsMemoryThatNativeCodeCannotUse() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Matrix.of(MemorySegment.ofArray(new float[4]), 2, 2))
                .withMessageContaining("native");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Matrix.of(arena.allocate(64, 8).asSlice(2), 2, 2))
                .withMessageContaining("boundary");
    }

    @Test
    void keepsAccessWithinABlock() {
        Matrix block = Matrix.allocate(arena, 5, 5).block(1, 1, 2, 2);
        assertThatIndexOutOfBoundsException().isThrownBy(() -> block.get(2, 0));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> block.set(-1, 1, 0));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> block.block(1, 0, 2, 1));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> block.block(0, 1, 1, 2));
        assertThat(block.block(2, 2, 0, 0).data().byteSize()).isZero();
    }

    @Property
    void blocksOverlapExactlyWhenTheyShareAnElement(@ForAll Random random) {
        Matrix whole = Matrix.allocate(arena, 5, 5);
        Matrix first = randomBlock(whole, random);
        Matrix second = randomBlock(whole, random);
        for (int i = 0; i < first.rows() * first.columns(); i++) {
            first.set(i % first.rows(), i / first.rows(), 1);
        }
        boolean shared = false;
        for (int i = 0; i < second.rows() * second.columns(); i++) {
            shared |= second.get(i % second.rows(), i / second.rows()) == 1;
        }
        assertThat(catchThrowable(() -> Require.disjoint("they", first, second)) != null)
                .isEqualTo(shared);
    }

    private static Matrix randomBlock(Matrix whole, Random random) {
        int row = random.nextInt(5);
        int column = random.nextInt(5);
        return whole.block(row, column, random.nextInt(6 - row), random.nextInt(6 - column));
    }
}
