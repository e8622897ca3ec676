package org.unghost.solver.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.unghost.CancelledException;
import org.unghost.Settings;
import org.unghost.solver.kernel.Kernels;

/** A wait that does not end is the failure here, since what it waits for is held until the test is over. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("UnnecessaryLambda") // The constants read better than method references.
class AdmissionTest {
    private static final long BUDGET = 100 << 20;
    private static final BooleanSupplier NEVER = () -> false;

    /** It is asked only by a call that has to wait. */
    private static final BooleanSupplier IF_IT_WAITS = () -> true;

    @Test
    void aJobThatWaitsForMemoryIsCancelledAndLeavesNothingReserved() {
        try (Host host = host()) {
            try (Job _ = host.begin(BUDGET, NEVER)) {
                assertThatThrownBy(() -> host.begin(1, IF_IT_WAITS)).isInstanceOf(CancelledException.class);
            }
            host.begin(BUDGET, IF_IT_WAITS).close();
        }
    }

    @Test
    void workThatWaitsForAThreadIsCancelledOrInterruptedAndNeverRuns() {
        AtomicBoolean hasRun = new AtomicBoolean();
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        BooleanSupplier interrupting = () -> {
            Thread.currentThread().interrupt();
            return false;
        };
        try (Host host = host()) {
            host.resources().workers().execute(release::join);
            for (BooleanSupplier ending : List.of(IF_IT_WAITS, interrupting)) {
                try (Job job = host.begin(1, ending)) {
                    assertThatThrownBy(() -> job.compute(() -> hasRun.getAndSet(true)))
                            .isInstanceOf(CancelledException.class);
                    assertThat(Thread.interrupted()).isEqualTo(ending.equals(interrupting));
                }
            }
            release.complete(true);
        }
        assertThat(hasRun).isFalse();
    }

    @Test
    void aCallerWhoCouldBeServedDoesNotPassAnEarlierOne() {
        WaitingLine line = new WaitingLine();
        List<String> served = new ArrayList<>();
        line.await(() -> !served.isEmpty() && served.add("first"), () -> {
            assertThatThrownBy(() -> line.await(() -> served.add("second"), IF_IT_WAITS))
                    .isInstanceOf(CancelledException.class);
            return !served.add("free");
        });
        assertThat(served).containsExactly("free", "first");
    }

    @Test
    void seriesShareTheRoomOfTheirLargestJob() {
        try (ScanWorkers workers = new ScanWorkers(1, new Workers(1), () -> 100);
                Lifetime.Use _ = workers.admit(20, 60, NEVER)) {
            assertThat(isAdmittedAtOnce(workers, 20, 50)).isTrue();
            assertThat(isAdmittedAtOnce(workers, 21, 1)).isFalse();
            assertThat(isAdmittedAtOnce(workers, 1, 80)).isFalse();
        }
    }

    @Test
    void aSeriesThatMayNotFitIsAdmittedAlone() {
        try (ScanWorkers workers = new ScanWorkers(1, new Workers(1), () -> 100)) {
            try (Lifetime.Use _ = workers.admit(200, 200, IF_IT_WAITS)) {
                assertThat(isAdmittedAtOnce(workers, 1, 1)).isFalse();
            }
            assertThat(isAdmittedAtOnce(workers, 1, 1)).isTrue();
        }
    }

    private static boolean isAdmittedAtOnce(ScanWorkers workers, long lasting, long job) {
        return CompletableFuture.runAsync(
                        () -> workers.admit(lasting, job, IF_IT_WAITS).close(), Thread::startVirtualThread)
                .handle((_, failure) -> failure == null)
                .join();
    }

    private static Host host() {
        return new Host(Settings.builder().threads(1).memoryBudget(BUDGET).build(), Kernels.best());
    }

    @Test
    void aScanWorkerComputesInPlaceUnlessEverySeatIsTaken() {
        CompletableFuture<Boolean> isSeated = new CompletableFuture<>();
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        try (Host host = host();
                Tasks scan = host.scanWorkers().tasks(NEVER)) {
            assertThat(scan.await(CompletableFuture.supplyAsync(() -> computesInPlace(host, NEVER), scan)))
                    .isTrue();

            host.resources().workers().execute(() -> {
                isSeated.complete(true);
                release.join();
            });
            isSeated.join();
            BooleanSupplier freeingTheSeat = () -> release.complete(true) && NEVER.getAsBoolean();
            assertThat(scan.await(CompletableFuture.supplyAsync(() -> computesInPlace(host, freeingTheSeat), scan)))
                    .isFalse();
            assertThat(computesInPlace(host, NEVER)).isFalse();
        }
    }

    private static boolean computesInPlace(Host host, BooleanSupplier cancelled) {
        try (Job job = host.begin(1, cancelled)) {
            return job.compute(Thread::currentThread).equals(Thread.currentThread());
        }
    }
}
