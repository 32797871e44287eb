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

class PreemptionPublisherTest {
    private final FakePreemptionTopic topic = new FakePreemptionTopic();

    @AutoClose
    private final PreemptionPublisher first = preemptions();

    @AutoClose
    private final PreemptionPublisher second = preemptions();

    private PreemptionPublisher preemptions() {
        PreemptionPublisher preemptions =
                new PreemptionPublisher(topic, Clock.fixed(TestPod.START, ZoneOffset.UTC), Duration.ofMillis(1));
        preemptions.start();
        return preemptions;
    }

    private static void write(PreemptionPublisher preemptions, String pod, Instant at) {
        preemptions.add(
                new Preemption("team", "etl", "u", 1, at, pod, pod, "driver", null, Reason.EVICTED, "X", null, ""));
        await().pollInterval(Duration.ofMillis(2)).until(() -> preemptions.size() == 0);
    }

    private static void write(PreemptionPublisher preemptions, String pod) {
        write(preemptions, pod, TestPod.START);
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
