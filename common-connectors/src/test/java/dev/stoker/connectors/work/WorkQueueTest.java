package dev.stoker.connectors.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkQueueTest {
    private final WorkQueue<String> queue =
            new WorkQueue<>("test", new WorkQueue.Limits(2, 3, Duration.ofMillis(100), Duration.ZERO));
    private final CompletableFuture<Void> release = new CompletableFuture<>();
    private final List<String> begun = new CopyOnWriteArrayList<>();
    private final List<String> stalled = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        release.complete(null);
        queue.close();
    }

    @Test
    void aKeysLatestTaskStartsOnceItsCurrentTurnIsOver() {
        queue.submit("a", "a/x", task("first", true, 5), true);
        await().until(() -> begun.contains("first"));
        queue.submit("a", "a/x", task("skipped", false, 1), true);
        queue.submit("a", "a/x", task("latest", false, 1), true);
        queue.submit("a", "a/y", task("beside", false, 1), true);
        await().until(() -> begun.contains("beside"));

        release.complete(null);

        await().untilAsserted(() -> assertThat(begun).containsExactly("first", "beside", "latest"));
    }

    @Test
    void lanesThatHangAreBoundedAreToldAndStopNoOther() {
        for (String key : List.of("a/1", "a/2", "a/3", "b/1", "b/2")) {
            queue.submit(key.substring(0, 1), key, task(key, true, 1), true);
        }

        queue.submit("c", "c/1", task("c/1", false, 3), true);

        await().untilAsserted(
                        () -> assertThat(begun).containsExactlyInAnyOrder("a/1", "a/2", "b/1", "c/1", "c/1", "c/1"));
        await().untilAsserted(() -> assertThat(stalled).contains("a/1", "a/2", "a/3", "b/1", "b/2"));
    }

    @Test
    void aCancelledTaskGetsNoTurnAndUrgentOnesGoFirstWithoutStarvingTheRest() {
        try (WorkQueue<String> serial = oneLane(1, Duration.ZERO)) {
            serial.submit("a", "a/0", task("0", true, 1), true);
            serial.submit("a", "a/chore", task("chore", false, 1), false);
            IntStream.rangeClosed(1, 5).forEach(i -> serial.submit("a", "a/" + i, task("" + i, false, 1), true));
            serial.cancel("a", "a/2");

            release.complete(null);

            await().untilAsserted(() -> assertThat(begun).containsExactly("0", "1", "3", "chore", "4", "5"));
        }
    }

    @Test
    void manySubmissionsDuringATurnGiveOneMoreTurnAndHoldUpNoOtherKey() {
        Task busy = () -> {
            begun.add("busy");
            release.join();
            return new Task.Done();
        };
        try (WorkQueue<String> resting = oneLane(4, Duration.ofMillis(1))) {
            resting.submit("busy", busy);
            await().until(() -> begun.size() == 1);
            IntStream.range(0, 100).forEach(change -> resting.submit("busy", busy));
            resting.submit("other", task("other", false, 1));
            await().until(() -> begun.contains("other"));
            assertThat(begun).containsExactly("busy", "other");
            assertThat(resting.backlog()).isEqualTo(1);

            release.complete(null);

            await().until(() -> begun.size() > 2 && resting.backlog() == 0);
            assertThat(begun).containsExactly("busy", "other", "busy");
        }
    }

    @Test
    void aKeyThatIsSubmittedAgainKeepsItsPlace() {
        try (WorkQueue<String> serial = oneLane(1, Duration.ZERO)) {
            serial.submit("0", task("0", true, 1));
            List.of("1", "2", "1").forEach(key -> serial.submit(key, task(key, false, 1)));

            release.complete(null);

            await().untilAsserted(() -> assertThat(begun).containsExactly("0", "1", "2"));
        }
    }

    @Test
    void failedWorkIsRepeatedUntilItSucceeds() {
        AtomicInteger turns = new AtomicInteger();
        try (WorkQueue<String> resting = oneLane(1, Duration.ofMillis(1))) {
            resting.submit("key", () -> turns.incrementAndGet() == 4 ? new Task.Done() : new Task.Failed());

            await().until(() -> turns.get() >= 4 && resting.backlog() == 0);
            assertThat(turns).hasValue(4);
        }
    }

    @Test
    void aNewerTaskWaitsForTheRestButNotForASleep() {
        Duration rest = Duration.ofMillis(300);
        List<Long> starts = new CopyOnWriteArrayList<>();
        Task sleeper = () -> {
            starts.add(System.nanoTime());
            return new Task.Again(Duration.ofHours(1), false);
        };
        try (WorkQueue<String> resting = oneLane(1, rest)) {
            resting.submit("key", sleeper);
            await().until(() -> starts.size() == 1);
            resting.submit("key", sleeper);
            await().during(rest.multipliedBy(2)).until(() -> starts.size() == 2);
            assertThat(starts.get(1) - starts.get(0)).isGreaterThanOrEqualTo(rest.toNanos());

            resting.submit("key", sleeper);

            await().until(() -> starts.size() == 3);
        }
    }

    private static WorkQueue<String> oneLane(int workers, Duration rest) {
        return new WorkQueue<>("test", WorkQueue.Limits.of(workers, rest));
    }

    private Task task(String name, boolean hangs, int turns) {
        AtomicInteger left = new AtomicInteger(turns);
        return new Task() {
            @Override
            public Next run() {
                begun.add(name);
                if (hangs) {
                    release.join();
                }
                return left.decrementAndGet() == 0 ? new Done() : new Again(Duration.ofMillis(1), true);
            }

            @Override
            public void stalled() {
                stalled.add(name);
            }
        };
    }
}
