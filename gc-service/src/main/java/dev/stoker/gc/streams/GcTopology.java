package dev.stoker.gc.streams;

import dev.stoker.engine.Store;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.events.Topic;
import dev.stoker.kafka.Partitions;
import dev.stoker.service.topics.TopicInventory;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.Stores;

/**
 * One processor between all input and output topics. Every node and store is named here, since the names are those of
 * changelog topics that later releases must find again.
 */
final class GcTopology {
    static final List<Topic> INPUTS = List.of(Topic.SUBMIT, Topic.REKEYED, Topic.DRIVER_STATUS, Topic.PREEMPTIONS);
    static final List<Topic> OUTPUTS = Stream.concat(
                    Stream.of(
                            Topic.REKEYED, Topic.DRIVERS, Topic.STATUS, Topic.SPECS, Topic.EVENTS, Topic.DEAD_LETTERS),
                    Kinds.registered().stream().map(kind -> kind.names().statusTopic()))
            .distinct()
            .toList();
    static final List<String> STORES = Stream.concat(
                    Stream.of(Store.values()).map(Store::storeName), Stream.of(Timers.STORE))
            .toList();

    static final String INVENTORY_SINK = "to-" + TopicInventory.SUFFIX;

    static final String BROADCAST_SINK = "to-every-partition";
    private static final String PROCESSOR = "lifecycle";

    private GcTopology() {}

    static Topology of(TopologyParts parts) {
        Topology topology = new Topology();
        for (Topic topic : INPUTS) {
            // A producer's own timestamps may be anything, and Streams stops at a negative one.
            topology.addSource(
                    AutoOffsetReset.earliest(),
                    source(topic),
                    new ArrivalTime(),
                    new StringDeserializer(),
                    new ByteArrayDeserializer(),
                    parts.name(topic));
        }
        // One thread runs all partitions, and commits them together.
        CommitPolicy commits = new CommitPolicy(parts.clock()::millis);
        topology.addProcessor(
                PROCESSOR,
                () -> new EngineProcessor(parts, commits),
                INPUTS.stream().map(GcTopology::source).toArray(String[]::new));
        for (String store : STORES) {
            topology.addStateStore(
                    Stores.keyValueStoreBuilder(
                            Stores.persistentKeyValueStore(store), Serdes.String(), Serdes.ByteArray()),
                    PROCESSOR);
        }
        for (Topic topic : OUTPUTS) {
            // Not by the partitions that it has now: the broker may just have made it anew with fewer.
            int partitions = parts.topics().partitions(topic);
            addSink(topology, sink(topic), parts.name(topic), key -> Set.of(Partitions.of(key, partitions)));
        }
        Set<Integer> all = IntStream.range(0, parts.partitions()).boxed().collect(Collectors.toUnmodifiableSet());
        addSink(topology, BROADCAST_SINK, parts.name(Topic.REKEYED), key -> all);
        addSink(topology, INVENTORY_SINK, parts.topicPrefix() + TopicInventory.SUFFIX, key -> Set.of(0));
        return topology;
    }

    private static void addSink(
            Topology topology, String name, String topic, Function<String, Set<Integer>> partitions) {
        StreamPartitioner<String, byte[]> byKey =
                (unusedTopic, key, value, actual) -> Optional.of(partitions.apply(key));
        topology.addSink(name, topic, new StringSerializer(), new ByteArraySerializer(), byKey, PROCESSOR);
    }

    static String sink(Topic topic) {
        return topic.named("to-");
    }

    private static String source(Topic topic) {
        return topic.named("from-");
    }
}
