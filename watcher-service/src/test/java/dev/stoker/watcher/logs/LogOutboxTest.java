package dev.stoker.watcher.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.AttemptId;
import dev.stoker.events.KeptLog;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.watcher.FakeEventLoop;
import dev.stoker.watcher.TestPod;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;

class LogOutboxTest {
    private final List<TopicRecord> written = new ArrayList<>();
    private final FakeEventLoop loop = new FakeEventLoop();
    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private RuntimeException failure;
    private final LogOutbox outbox =
            new LogOutbox(this::publish, retry -> loop.after(Duration.ofSeconds(1), retry), meters);

    private CompletableFuture<Void> publish(Topic topic, String key, TopicRecord record) {
        if (failure != null) {
            return CompletableFuture.failedFuture(failure);
        }
        written.add(record);
        return CompletableFuture.completedFuture(null);
    }

    private static KeptLog log(int attempt, String gzip) {
        return new KeptLog(new AttemptId("team", "etl", "uid", attempt), TestPod.START, false, gzip);
    }

    private double failed() {
        return meters.get("stoker.watcher.logs")
                .tag("result", "failed")
                .counter()
                .count();
    }

    @Test
    void theLatestLogOfEachAttemptOutlastsAnOutageAsFarAsThereIsRoom() {
        String large = "x".repeat(LogOutbox.MAX_BYTES * 2 / 3);
        failure = new TimeoutException();
        List.of(log(1, "early"), log(1, "whole"), log(2, large), log(3, large)).forEach(outbox::add);
        loop.pass(Duration.ofHours(1));

        failure = null;
        loop.pass(Duration.ofSeconds(1));
        outbox.add(log(4, large));

        assertThat(written).containsExactly(log(1, "whole"), log(2, large), log(4, large));
        assertThat(failed()).isOne();
        assertThat(outbox.size()).isZero();
    }

    @Test
    void aLogThatKafkaRefusesIsGivenUp() {
        failure = new TopicAuthorizationException("logs");

        outbox.add(log(1, "text"));

        assertThat(failed()).isOne();
        assertThat(loop.isIdle()).isTrue();
    }
}
