package dev.stoker.gateway.resources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WorkQueueTest {
    private static final Duration REST = Duration.ofMillis(1);

    @Test
    void manyChangesDuringATurnGiveOneMoreTurnAndHoldUpNoOtherKey() {
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        List<String> turns = new CopyOnWriteArrayList<>();
        try (WorkQueue<String> queue = new WorkQueue<>(4, REST, key -> turns.add(key) && release.join())) {
            queue.add("busy");
            await().until(() -> turns.size() == 1);
            for (int change = 0; change < 100; change++) {
                queue.add("busy");
            }
            queue.add("other");
            await().until(() -> turns.contains("other"));
            assertThat(turns).containsExactly("busy", "other");

            release.complete(true);

            await().until(() -> turns.size() > 2 && queue.backlog() == 0);
            assertThat(turns).containsExactly("busy", "other", "busy");
        }
    }

    @Test
    void failedWorkIsRepeatedUntilItSucceeds() {
        AtomicInteger turns = new AtomicInteger();
        try (WorkQueue<String> queue = new WorkQueue<>(1, REST, key -> turns.incrementAndGet() == 4)) {
            queue.add("key");

            await().until(() -> turns.get() >= 4 && queue.backlog() == 0);
            assertThat(turns).hasValue(4);
        }
    }

    @Test
    void anAlarmGivesATurn() {
        CompletableFuture<String> turn = new CompletableFuture<>();
        try (WorkQueue<String> queue = new WorkQueue<>(1, REST, turn::complete)) {
            queue.addAfter("key", Duration.ofMillis(5));

            assertThat(turn).succeedsWithin(Duration.ofSeconds(10)).isEqualTo("key");
        }
    }
}
