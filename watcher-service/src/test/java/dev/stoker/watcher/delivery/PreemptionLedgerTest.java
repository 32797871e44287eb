package dev.stoker.watcher.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.watcher.FakePreemptionTopic;
import dev.stoker.watcher.TestPod;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PreemptionLedgerTest {
    private final FakePreemptionTopic topic = new FakePreemptionTopic();

    @AutoClose
    private final PreemptionLedger first = ledger();

    @AutoClose
    private final PreemptionLedger second = ledger();

    private PreemptionLedger ledger() {
        PreemptionLedger ledger =
                new PreemptionLedger(topic, Clock.fixed(TestPod.START, ZoneOffset.UTC), Duration.ofMillis(1));
        ledger.start();
        return ledger;
    }

    private static void write(PreemptionLedger ledger, String pod, Instant at) {
        ledger.add(new Preemption("team", "etl", "u", 1, at, pod, pod, "driver", null, Reason.EVICTED, "X", null, ""));
        await().pollInterval(Duration.ofMillis(2)).until(() -> ledger.size() == 0);
    }

    private static void write(PreemptionLedger ledger, String pod) {
        write(ledger, pod, TestPod.START);
    }

    @Test
    void aRefusedWriteIsMadeAgainAndOneWhoseAnswerWasLostIsNot() {
        topic.writesToRefuse.set(3);
        topic.answersToLose.set(1);

        write(first, "a");

        assertThat(topic.events).extracting(Preemption::pod).containsExactly("a");
    }

    @Test
    void neitherANewLeaderNorAThawedOldOneRepeatsWhatTheOtherWrote() {
        write(first, "a");
        write(second, "a");
        write(second, "b");
        write(first, "b");
        write(first, "c");

        assertThat(topic.events).extracting(Preemption::pod).containsExactly("a", "b", "c");
    }

    @Test
    void aKeptPodWhoseEventHasLeftTheTopicIsNotNewsAgain() {
        write(first, "a", TestPod.START.minus(Duration.ofDays(8)));

        assertThat(topic.events).isEmpty();
    }
}
