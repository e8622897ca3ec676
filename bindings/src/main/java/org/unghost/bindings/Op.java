package org.unghost.bindings;

import org.unghost.bindings.generated.Native;

/** How a matrix enters a product. For a real matrix the transpose and the adjoint are the same. */
public enum Op {
    /** As it is. */
    NONE,
    /** Transposed. */
    TRANSPOSE,
    /** Transposed and conjugated. */
    ADJOINT;

    int rows(ColumnMajor matrix) {
        return this == NONE ? matrix.rows() : matrix.columns();
    }

    int columns(ColumnMajor matrix) {
        return this == NONE ? matrix.columns() : matrix.rows();
    }

    int cblas() {
        return switch (this) {
            case NONE -> Native.CblasNoTrans();
            case TRANSPOSE -> Native.CblasTrans();
            case ADJOINT -> Native.CblasConjTrans();
        };
    }
}
