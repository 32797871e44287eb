package dev.stoker.service.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class TopicGenerationTest {
    private Instant now = Instant.EPOCH;
    private Runnable duringProbe = () -> {};
    private final TopicGeneration generation = generation("first");

    @Test
    void itOutlastsGrowthAndPartitionsWithoutALeader() {
        assertThat(look("first", Map.of(0, 20L))).isEmpty();
        assertThat(look("first", Map.of())).isEmpty();
        assertThat(look("first", Map.of(0, 20L))).isEmpty();
    }

    @Test
    void anotherTopicOrAnOlderCopyOfTheSameEndsIt() {
        assertThat(look("second", Map.of(0, 10L))).get().asString().contains("p.status is not the same");
        assertThat(look("first", Map.of(0, 9L))).get().asString().contains("older copy");
    }

    @Test
    void soDoesAReaderThatHasReadPastTheEnd() {
        generation.disprove("a record is gone");

        assertThat(look("first", Map.of(0, 10L))).contains("a record is gone");
    }

    @Test
    void soDoesAnAbsenceDuringWhichTombstonesMayHaveGone() {
        for (int i = 0; i < 3; i++) {
            now = now.plus(Duration.ofHours(11));
            assertThat(look("first", Map.of())).isEmpty();
        }
        now = now.plus(Duration.ofHours(13));
        assertThat(look("first", Map.of())).get().asString().contains("tombstones");
    }

    @Test
    void aConfirmationFailsIfItsOwnProbeFindsTheEnd() {
        generation.confirm();
        duringProbe = generation::end;

        assertThatThrownBy(generation::confirm).isInstanceOf(KafkaException.class);
    }

    @Test
    void aMemberKeepsItsNameForAsLongAsTheTopicsStay() {
        assertThat(generation.memberName("a"))
                .isEqualTo(generation("first").memberName("a"))
                .isNotEqualTo(generation("second").memberName("a"));
    }

    private TopicGeneration generation(String id) {
        return new TopicGeneration(topics(id, Map.of(0, 10L)), TopicInventory.EMPTY, now, () -> {
            duringProbe.run();
            return CompletableFuture.completedFuture(null);
        });
    }

    private Optional<String> look(String id, Map<Integer, Long> ends) {
        return generation.contradiction("p.", topics(id, ends), TopicInventory.EMPTY, now);
    }

    private static Map<String, TopicState> topics(String id, Map<Integer, Long> ends) {
        return Map.of("status", new TopicState(id, 1, 1, TopicState.Configs.UNKNOWN, ends));
    }
}
