package dev.stoker.submitter.orders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;

class OrderCheckpointTest {
    private static final String TOPIC = "3Jk4gJkfQ9-kUu8dXGdsZw";

    @Test
    void anOrderThatIsStuckHoldsBackNoOther() {
        OrderCheckpoint read = OrderCheckpoint.read(
                OrderCheckpoint.of(1000, LongStream.of(7, 3)).toCommit(TOPIC), 1000, TOPIC);

        assertThat(LongStream.range(0, 1002).filter(offset -> !read.isDone(offset)))
                .containsExactly(3L, 7L, 1000L, 1001L);
    }

    @Test
    void anyNumberOfOpenOrdersFitsTheBrokersLimitAndNoneCountsAsDone() {
        long base = Long.MAX_VALUE - 10_000;
        OffsetAndMetadata commit = OrderCheckpoint.of(
                        base + 5000, LongStream.range(0, 1000).map(i -> base + 2 * i))
                .toCommit(TOPIC);
        OrderCheckpoint read = OrderCheckpoint.read(commit, Long.MAX_VALUE, TOPIC);

        assertThat(commit.metadata()).hasSizeLessThan(4096);
        assertThat(LongStream.range(0, 1000).map(i -> base + 2 * i)).noneMatch(read::isDone);
    }

    @Test
    void anOffsetThatAToolSetOrThatOutlivedItsTopicIsNotTrusted() {
        assertThat(OrderCheckpoint.read(new OffsetAndMetadata(50), 50, TOPIC)).isEqualTo(OrderCheckpoint.NONE);
        assertThat(OrderCheckpoint.read(
                        OrderCheckpoint.of(50, LongStream.empty()).toCommit(TOPIC), 10, TOPIC))
                .isEqualTo(OrderCheckpoint.NONE);
    }

    @Test
    void oneForAnEarlierTopicOfTheSameNameIsNotTrustedAndOneThatNamesNoTopicIs() {
        assertThat(OrderCheckpoint.read(
                        OrderCheckpoint.of(5, LongStream.empty()).toCommit("earlier"), 10, TOPIC))
                .isEqualTo(OrderCheckpoint.NONE);
        assertThat(OrderCheckpoint.read(new OffsetAndMetadata(5, "open:3"), 10, TOPIC))
                .isEqualTo(OrderCheckpoint.of(5, LongStream.of(3)));
    }
}
