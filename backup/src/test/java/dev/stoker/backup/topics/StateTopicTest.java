package dev.stoker.backup.topics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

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

    @Test
    void otherRecordsLieWhereTheirProducerWillWriteTheirTombstone() {
        assertThat(StateTopic.LAUNCHES.partitionKey("n/a/uid/1")).isEqualTo("n/a/uid/1");
    }
}
