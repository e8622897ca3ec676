package org.unghost.bindings;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.unghost.bindings.generated.Native;
import org.unghost.bindings.generated.fftwf_iodim64;
import org.unghost.bindings.loader.Libraries;

/**
 * A planned Fourier transform along one axis of an interleaved complex array: in place, unnormalised, with frequency
 * zero at index zero. Several threads may execute it at once.
 */
public final class Fft implements AutoCloseable {
    /** The sign of the exponent. */
    public enum Direction {
        /** {@code exp(-2 pi i j k / n)}. */
        FORWARD,
        /** {@code exp(+2 pi i j k / n)}, without division by n. */
        INVERSE
    }

    /** FFTW's planner has global state, which destroying a plan touches too. */
    private static final Lock PLANNER = new ReentrantLock();

    /** An ordinary plan crashes on an array that is not aligned to this many bytes. */
    private static final int SIMD_ALIGNMENT = 16;

    private final int inner;
    private final int length;
    private final int outer;
    private final long elements;
    private final int sign;
    private final MemorySegment alignedPlan;

    /** Executions share it, and closing takes it alone. */
    private final ReadWriteLock lifetime = new ReentrantReadWriteLock();

    private boolean closed;

    /** Made when first needed, under the planner's lock. */
    private volatile MemorySegment unalignedPlan = MemorySegment.NULL;

    private Fft(int inner, int length, int outer, Direction direction) {
        if (inner < 1
                || length < 1
                || outer < 1
                || (long) inner * length > Long.MAX_VALUE / ComplexMatrix.ELEMENT_BYTES / outer) {
            throw new IllegalArgumentException(
                    "cannot transform a " + outer + " x " + length + " x " + inner + " array");
        }
        this.inner = inner;
        this.length = length;
        this.outer = outer;
        this.elements = (long) inner * length * outer;
        this.sign = switch (direction) {
            case FORWARD -> Native.FFTW_FORWARD();
            case INVERSE -> Native.FFTW_BACKWARD();
        };
        Libraries.load();
        this.alignedPlan = plan(Native.FFTW_ESTIMATE());
    }

    /** Plans the transform of the middle axis of an {@code [outer][length][inner]} array. */
    public static Fft along(int inner, int length, int outer, Direction direction) {
        return new Fft(inner, length, outer, direction);
    }

    /**
     * Transforms the array at the start of a native segment. It is quickest on a 16-byte boundary.
     *
     * @throws IllegalStateException if this transform is closed
     */
    public void execute(MemorySegment data) {
        Require.elements("the transform", data, elements, ComplexMatrix.ELEMENT_BYTES);
        Require.writable("the array", data);
        lifetime.readLock().lock();
        try {
            if (closed) {
                throw new IllegalStateException("the transform is closed");
            }
            Native.fftwf_execute_dft(data.address() % SIMD_ALIGNMENT == 0 ? alignedPlan : unalignedPlan(), data, data);
        } finally {
            lifetime.readLock().unlock();
        }
    }

    /** Waits for running executions, then frees the plan. Closing again does nothing. */
    @Override
    public void close() {
        lifetime.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                destroy(alignedPlan);
                destroy(unalignedPlan);
            }
        } finally {
            lifetime.writeLock().unlock();
        }
    }

    private MemorySegment unalignedPlan() {
        if (unalignedPlan.address() == 0) {
            PLANNER.lock();
            try {
                if (unalignedPlan.address() == 0) {
                    unalignedPlan = plan(Native.FFTW_ESTIMATE() | Native.FFTW_UNALIGNED());
                }
            } finally {
                PLANNER.unlock();
            }
        }
        return unalignedPlan;
    }

    private MemorySegment plan(int flags) {
        PLANNER.lock();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment axes = fftwf_iodim64.allocateArray(3, arena);
            MemorySegment transformed = axis(axes, 0, length, inner);
            MemorySegment repeated = axis(axes, 1, outer, (long) length * inner);
            axis(axes, 2, inner, 1);
            // An estimating planner looks at the array's address and never at its contents.
            MemorySegment standIn = arena.allocate(ComplexMatrix.ELEMENT_BYTES, ColumnMajor.ALIGNMENT);
            MemorySegment plan =
                    Native.fftwf_plan_guru64_dft(1, transformed, 2, repeated, standIn, standIn, sign, flags);
            if (plan.address() == 0) {
                throw new IllegalStateException("FFTW could not plan a transform of length " + length);
            }
            return plan;
        } finally {
            PLANNER.unlock();
        }
    }

    private static MemorySegment axis(MemorySegment axes, int index, int extent, long stride) {
        MemorySegment axis = fftwf_iodim64.asSlice(axes, index);
        fftwf_iodim64.n(axis, extent);
        fftwf_iodim64.is(axis, stride);
        fftwf_iodim64.os(axis, stride);
        return axis;
    }

    private static void destroy(MemorySegment plan) {
        if (plan.address() == 0) {
            return;
        }
        PLANNER.lock();
        try {
            Native.fftwf_destroy_plan(plan);
        } finally {
            PLANNER.unlock();
        }
    }
}
