package dev.stoker.backup.topics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateTopicTest {
    @Test
    void noTopicAndNoStoreOfGcIsForgotten() throws IOException {
        Path topology = Path.of(System.getProperty("stoker.root"), "gc-service/src/test/resources/frozen/topology.txt");
        String stores = Pattern.compile("stores: \\[(.+?)]")
                .matcher(Files.readString(topology))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);

        assertThat(stores.split(", ", -1)).allMatch(store -> StateTopic.withSuffix("gc-" + store + "-changelog")
                .isPresent());
        assertThat(Topic.values())
                .allMatch(topic -> StateTopic.withSuffix(topic.named("")).isPresent());
    }

    @Test
    void receiptsAndTimersLieWithTheirApplication() {
        assertThat(StateTopic.RECEIPT_STORE.partitionKey("n/a/key/with/slashes and spaces"))
                .isEqualTo("n/a");
        assertThat(StateTopic.TIMER_STORE.partitionKey("001893456010000 n/a")).isEqualTo("n/a");
        assertThat(StateTopic.TIMER_STORE.partitionKey("001893456010000 n/a/request/a b"))
                .isEqualTo("n/a");
    }

    @ParameterizedTest
    @CsvSource({
        "APPLICATION_STORE, /schedules/n/s, /schedules/n/s",
        "RECEIPT_STORE, /schedules/n/s/request/a/b, /schedules/n/s",
        "RECEIPT_STORE, /queues/n/q/entry/n/a, /queues/n/q",
        "RECEIPT_STORE, /owner/n/unknown-drivers, n/unknown-drivers",
        "RECEIPT_STORE, /owner//queues/n/q, /queues/n/q",
        "RECEIPT_STORE, queues/a/request/r, queues/a",
        "TIMER_STORE, 001893456010000 /schedules/n/s, /schedules/n/s",
        "TIMER_STORE, 001893456010000 /queues/n/q/request/r, /queues/n/q",
        "QUEUES, /queues/n/q, /queues/n/q"
    })
    void whatBelongsToAScheduleAQueueOrAChildIsKeptAndLiesWithIt(StateTopic topic, String key, String object) {
        assertThat(topic.isBookkeeping(key)).isFalse();
        assertThat(topic.partitionKey(key)).isEqualTo(object);
    }

    @Test
    void otherRecordsLieWhereTheirProducerWillWriteTheirTombstone() {
        assertThat(StateTopic.LAUNCHES.partitionKey("n/a/uid/1")).isEqualTo("n/a/uid/1");
    }
}
