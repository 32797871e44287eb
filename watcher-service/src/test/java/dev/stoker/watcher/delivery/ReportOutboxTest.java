package dev.stoker.watcher.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.TopicRecord;
import dev.stoker.watcher.FakeEventLoop;
import dev.stoker.watcher.TestPod;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ReportOutboxTest {
    private final FakeEventLoop loop = new FakeEventLoop();
    private final List<TopicRecord> sent = new ArrayList<>();
    private CompletableFuture<Void> answer = CompletableFuture.completedFuture(null);
    private boolean leader = true;
    private final ReportOutbox outbox = new ReportOutbox(
            loop,
            (topic, key, record) -> {
                sent.add(record);
                return answer;
            },
            () -> leader);

    private static DriverObserved report(String pod, long version) {
        return new DriverObserved(
                TestPod.ATTEMPT, TestPod.START, "etl-driver", pod, version, null, null, false, false, true, null, null);
    }

    @Test
    void whileKafkaIsAwayTheLatestReportOfEachPodIsKeptAndThenSent() {
        answer = CompletableFuture.failedFuture(new IllegalStateException("no broker"));
        outbox.add(report("a", 1));
        outbox.add(report("b", 2));
        outbox.add(report("a", 3));
        loop.pass(Duration.ofMinutes(5));
        assertThat(outbox.size()).isEqualTo(2);

        sent.clear();
        answer = CompletableFuture.completedFuture(null);
        loop.pass(ReportOutbox.RETRY);

        assertThat(sent).containsExactlyInAnyOrder(report("b", 2), report("a", 3));
        assertThat(outbox.size()).isZero();
    }

    @Test
    void aThawedLeaderSendsNothing() {
        leader = false;
        outbox.add(report("a", 1));
        loop.pass(ReportOutbox.RETRY);
        outbox.clear();
        leader = true;
        loop.pass(ReportOutbox.RETRY);

        assertThat(sent).isEmpty();
    }

    @Test
    void onlySoManyReportsAreUnderWayAtOnce() {
        answer = new CompletableFuture<>();
        for (int pod = 0; pod < 2000; pod++) {
            outbox.add(report("pod-" + pod, 1));
        }
        assertThat(sent).hasSize(ReportOutbox.MAX_IN_FLIGHT);

        answer.complete(null);
        loop.pass(Duration.ZERO);

        assertThat(sent).hasSize(2000);
    }
}
