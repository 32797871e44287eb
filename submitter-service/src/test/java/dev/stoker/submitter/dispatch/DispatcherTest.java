package dev.stoker.submitter.dispatch;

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

class DispatcherTest {
    private final Dispatcher dispatcher = new Dispatcher(new Dispatcher.Limits(2, 3, Duration.ofMillis(100)));
    private final CompletableFuture<Void> release = new CompletableFuture<>();
    private final List<String> begun = new CopyOnWriteArrayList<>();
    private final List<String> stalled = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        release.complete(null);
        dispatcher.close();
    }

    @Test
    void aKeysLatestJobStartsOnceItsCurrentTurnIsOver() {
        dispatcher.submit("a", "a/x", job("first", true, 5), true);
        await().until(() -> begun.contains("first"));
        dispatcher.submit("a", "a/x", job("skipped", false, 1), true);
        dispatcher.submit("a", "a/x", job("latest", false, 1), true);
        dispatcher.submit("a", "a/y", job("beside", false, 1), true);
        await().until(() -> begun.contains("beside"));

        release.complete(null);

        await().untilAsserted(() -> assertThat(begun).containsExactly("first", "beside", "latest"));
    }

    @Test
    void namespacesThatHangAreBoundedAreToldAndStopNoOther() {
        for (String key : List.of("a/1", "a/2", "a/3", "b/1", "b/2")) {
            dispatcher.submit(key.substring(0, 1), key, job(key, true, 1), true);
        }

        dispatcher.submit("c", "c/1", job("c/1", false, 3), true);

        await().untilAsserted(
                        () -> assertThat(begun).containsExactlyInAnyOrder("a/1", "a/2", "b/1", "c/1", "c/1", "c/1"));
        await().untilAsserted(() -> assertThat(stalled).contains("a/1", "a/2", "a/3", "b/1", "b/2"));
    }

    @Test
    void aCancelledJobGetsNoTurnAndUrgentOnesGoFirstWithoutStarvingTheRest() {
        try (Dispatcher serial = new Dispatcher(new Dispatcher.Limits(1, 1, Duration.ofSeconds(1)))) {
            serial.submit("a", "a/0", job("0", true, 1), true);
            serial.submit("a", "a/chore", job("chore", false, 1), false);
            IntStream.rangeClosed(1, 5).forEach(i -> serial.submit("a", "a/" + i, job("" + i, false, 1), true));
            serial.cancel("a", "a/2");

            release.complete(null);

            await().untilAsserted(() -> assertThat(begun).containsExactly("0", "1", "3", "chore", "4", "5"));
        }
    }

    private Job job(String name, boolean hangs, int turns) {
        AtomicInteger left = new AtomicInteger(turns);
        return new Job() {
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
