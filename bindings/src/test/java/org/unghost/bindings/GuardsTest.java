package org.unghost.bindings;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.unghost.bindings.Op.ADJOINT;
import static org.unghost.bindings.Op.NONE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Calls that would crash the JVM or corrupt memory if they reached native code. */
class GuardsTest {
    private final Arena arena = Arena.ofAuto();

    @Test
    void shapesMustAgree() {
        rejects("op(b) has 2 rows", () -> Blas.multiply(1, real(2, 3), NONE, real(2, 3), NONE, 0, real(2, 3)));
        rejects("must be 3 x 4", () -> Blas.multiply(1, complex(2, 3), ADJOINT, complex(2, 4), NONE, 0, complex(4, 3)));
        rejects("must be 2 x 2", () -> Blas.gram(1, real(2, 3), NONE, 0, real(3, 3)));
        rejects("must be 3 x 3", () -> Blas.gram(1, complex(2, 3), ADJOINT, 0, complex(3, 2)));
        rejects("must be 3 x 3", () -> Blas.solveLowerTransposedFromRight(real(2, 2), real(2, 3)));
        rejects("must be 3 x 3", () -> Lapack.eigen(real(3, 2)));
        rejects("must be 2 x 2", () -> Lapack.eigenvalues(complex(2, 3)));
        rejects("must be 3 x 3", () -> Lapack.cholesky(real(3, 2)));
        rejects("must be 3 x 3", () -> Lapack.solvePositive(complex(2, 2), complex(3, 1)));
        rejects("u is", () -> Lapack.svd(real(4, 2), real(4, 4), real(2, 2)));
        rejects("vt is", () -> Lapack.svd(complex(2, 4), complex(2, 2), complex(4, 2)));
    }

    @Test
    void outputsMustBeWritable() {
        Matrix fixed = Matrix.of(floats(4).asReadOnly(), 2, 2);
        ComplexMatrix fixedComplex = ComplexMatrix.of(floats(8).asReadOnly(), 2, 2);
        rejects("c is read-only", () -> Blas.multiply(1, real(2, 2), NONE, real(2, 2), NONE, 0, fixed));
        rejects("c is read-only", () -> Blas.gram(1, complex(2, 2), NONE, 0, fixedComplex));
        rejects("b is read-only", () -> Blas.solveLowerTransposedFromRight(real(2, 2), fixed));
        rejects("y is read-only", () -> Blas.addScaled(1, floats(4), fixed.data()));
        rejects("x is read-only", () -> Blas.scale(1, fixed.data()));
        rejects("a is read-only", () -> Lapack.eigenvalues(fixed));
        rejects("a is read-only", () -> Lapack.cholesky(fixed));
        rejects("a is read-only", () -> Lapack.solvePositive(fixedComplex, complex(2, 1)));
        rejects("b is read-only", () -> Lapack.solvePositive(complex(2, 2), fixedComplex));
        rejects("a is read-only", () -> Lapack.svd(fixed, real(2, 2), real(2, 2)));
        rejects("u is read-only", () -> Lapack.svd(real(2, 2), fixed, real(2, 2)));
        rejects("vt is read-only", () -> Lapack.svd(real(2, 2), real(2, 2), fixed));
    }

    @Test
    void outputsMustNotOverlapOtherOperands() {
        Matrix same = real(2, 2);
        ComplexMatrix sameComplex = complex(2, 2);
        Matrix otherStride = Matrix.of(same.data().asSlice(Float.BYTES), 1, 2);
        MemorySegment vector = floats(6);
        rejects("a and c", () -> Blas.multiply(1, same, NONE, real(2, 2), NONE, 0, same));
        rejects("b and c", () -> Blas.multiply(1, real(1, 2), NONE, same, NONE, 0, otherStride));
        rejects("a and c", () -> Blas.gram(1, sameComplex, NONE, 0, sameComplex));
        rejects("lower and b", () -> Blas.solveLowerTransposedFromRight(same, same));
        rejects("x and y", () -> Blas.addScaled(1, vector.asSlice(8, 16), vector.asSlice(0, 16)));
        rejects("a and b", () -> Lapack.solvePositive(sameComplex, sameComplex));
        rejects("a and u", () -> Lapack.svd(same, same, real(2, 2)));
        rejects("a and vt", () -> Lapack.svd(same, real(2, 2), same));
        rejects("u and vt", () -> Lapack.svd(real(2, 2), same, same));
    }

    @Test
    void vectorsMustBeNativeFloatsOfOneLength() {
        rejects("y has 4", () -> Blas.dot(floats(3), floats(4)));
        rejects("y has 3", () -> Blas.addScaled(1, floats(4), floats(3)));
        rejects("whole floats", () -> Blas.scale(1, arena.allocate(6, 4)));
        rejects("native", () -> Blas.scale(1, MemorySegment.ofArray(new float[2])));
    }

    @Test
    void workspacesMustFitLapacksIntegers() {
        int order = 33_000;
        long bytes = (long) Float.BYTES * order * order;
        MemorySegment neverRead = floats(1).reinterpret(3 * bytes);
        Matrix a = Matrix.of(neverRead, order, order);
        Matrix u = Matrix.of(neverRead.asSlice(bytes), order, order);
        Matrix vt = Matrix.of(neverRead.asSlice(2 * bytes), order, order);
        rejects("too large", () -> Lapack.eigen(a));
        rejects("too large", () -> Lapack.svd(a, u, vt));
    }

    @Test
    void freedMemoryIsNeverTouched() {
        Matrix freed;
        try (Arena brief = Arena.ofConfined()) {
            freed = Matrix.allocate(brief, 2, 2);
        }
        assertThatIllegalStateException().isThrownBy(() -> Blas.gram(1, freed, NONE, 0, real(2, 2)));
        assertThatIllegalStateException().isThrownBy(() -> Lapack.eigen(freed));
    }

    private static void rejects(String reason, ThrowingCallable call) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(reason);
    }

    private Matrix real(int rows, int columns) {
        return Matrix.allocate(arena, rows, columns);
    }

    private ComplexMatrix complex(int rows, int columns) {
        return ComplexMatrix.allocate(arena, rows, columns);
    }

    private MemorySegment floats(int count) {
        return arena.allocate(JAVA_FLOAT, count);
    }
}
