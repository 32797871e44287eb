package dev.stoker.submitter.orders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;

class BookmarkTest {
    @Test
    void anOrderThatIsStuckHoldsBackNoOther() {
        Bookmark read = Bookmark.read(Bookmark.of(1000, LongStream.of(7, 3)).toCommit(), 1000);

        assertThat(LongStream.range(0, 1002).filter(offset -> !read.isDone(offset)))
                .containsExactly(3L, 7L, 1000L, 1001L);
    }

    @Test
    void anyNumberOfOpenOrdersFitsTheBrokersLimitAndNoneCountsAsDone() {
        long base = Long.MAX_VALUE - 10_000;
        OffsetAndMetadata commit = Bookmark.of(
                        base + 5000, LongStream.range(0, 1000).map(i -> base + 2 * i))
                .toCommit();
        Bookmark read = Bookmark.read(commit, Long.MAX_VALUE);

        assertThat(commit.metadata()).hasSizeLessThan(4096);
        assertThat(LongStream.range(0, 1000).map(i -> base + 2 * i)).noneMatch(read::isDone);
    }

    @Test
    void anOffsetThatAToolSetOrThatOutlivedItsTopicIsNotTrusted() {
        assertThat(Bookmark.read(new OffsetAndMetadata(50), 50)).isEqualTo(Bookmark.NONE);
        assertThat(Bookmark.read(Bookmark.of(50, LongStream.empty()).toCommit(), 10))
                .isEqualTo(Bookmark.NONE);
    }
}
