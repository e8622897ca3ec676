package org.unghost.bindings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class ConcurrencyTest {
    private static final ThreadFactory SMALL_STACKS =
            Thread.ofPlatform().stackSize(256 << 10).factory();

    @Test
    void moreCallersThanOpenBlasHasBuffersGetOneAnswer() throws Exception {
        Plain a = Plain.positiveDefinite(new Random(1), 96, false);
        float[] expected = Lapack.eigen(a.real());
        IntConsumer job = _ -> assertThat(Lapack.eigen(a.real())).containsExactly(expected);
        together(200, SMALL_STACKS, job);
        together(20, Thread.ofVirtual().factory(), job);
    }

    @Test
    void capacityFollowsTheBuild() {
        assertThat(OpenBlas.capacity("OpenBLAS 0.3.34 DYNAMIC_ARCH Zen MAX_THREADS=64"))
                .isEqualTo(64);
        assertThat(OpenBlas.capacity("OpenBLAS 0.3.21 Haswell SINGLE_THREADED")).isOne();
    }

    @Test
    void threadsPlanAndShareTransforms() throws Exception {
        try (Fft shared = Fft.along(1, 48, 1, Fft.Direction.FORWARD)) {
            together(32, SMALL_STACKS, thread -> {
                Plain signal = Plain.random(new Random(thread), 48, 1, true);
                ComplexMatrix data = signal.copyTo(
                        ComplexMatrix.allocate(Arena.ofAuto(), 49, 1).block(thread % 2, 0, 48, 1));
                for (int round = 0; round < 10; round++) {
                    try (Fft own = Fft.along(1, 48, 1, Fft.Direction.INVERSE)) {
                        shared.execute(data.data());
                        own.execute(data.data());
                    }
                    Blas.scale(1f / 48, data.data());
                }
                Plain.of(data).assertCloseTo(signal);
            });
        }
    }

    @Test
    void closingATransformInUseEndsItsUsersWithAnException() throws Exception {
        Fft fft = Fft.along(64, 64, 4, Fft.Direction.FORWARD);
        var running = new CountDownLatch(4);
        together(4, SMALL_STACKS, thread -> {
            MemorySegment data = Arena.ofAuto().allocate(8 * 64 * 64 * 4, 16);
            fft.execute(data);
            running.countDown();
            assertThatIllegalStateException()
                    .isThrownBy(() -> {
                        while (true) {
                            fft.execute(data);
                            if (thread == 0 && running.getCount() == 0) {
                                fft.close();
                            }
                        }
                    })
                    .withMessageContaining("closed");
        });
    }

    private static void together(int threads, ThreadFactory factory, IntConsumer job) throws Exception {
        var start = new CountDownLatch(threads);
        try (ExecutorService executor = Executors.newThreadPerTaskExecutor(factory)) {
            List<Future<?>> outcomes = new ArrayList<>();
            for (int i = 0; i < threads; i++) {
                int thread = i;
                outcomes.add(executor.submit(() -> {
                    start.countDown();
                    start.await();
                    job.accept(thread);
                    return null;
                }));
            }
            for (Future<?> outcome : outcomes) {
                outcome.get();
            }
        }
    }
}
