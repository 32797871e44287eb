package dev.stoker.gc.streams;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamsFailureTest {
    private final FakeTopicView topics = new FakeTopicView(1);
    private final Throwable interrupted = new StreamsException("commit", new InterruptedException());

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCommitThatGcAbortedIsNoErrorEvenWhileItStops(boolean stopping) {
        assertThat(StreamsFailure.of(interrupted, topics, true, stopping)).isEqualTo(StreamsFailure.TOPICS_CHANGED);
    }

    @Test
    void aChangeThatNoProbeHasSeenIsLookedForUnlessGcStops() {
        topics.replacedUnnoticed = true;

        assertThat(StreamsFailure.of(interrupted, topics, false, false)).isEqualTo(StreamsFailure.TOPICS_CHANGED);
        assertThat(StreamsFailure.of(interrupted, topics, false, true)).isEqualTo(StreamsFailure.UNEXPECTED);
    }

    @Test
    void onTheSameTopicsTheInnermostCauseDecides() {
        assertThat(StreamsFailure.of(new StreamsException(new TimeoutException()), topics, false, false))
                .isEqualTo(StreamsFailure.KAFKA);
        assertThat(StreamsFailure.of(new StreamsException(new IllegalStateException()), topics, false, false))
                .isEqualTo(StreamsFailure.UNEXPECTED);
    }
}
