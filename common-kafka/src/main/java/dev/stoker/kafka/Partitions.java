package dev.stoker.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.utils.Utils;

/** Where a key lies. Stored state depends on it. */
public final class Partitions {
    private Partitions() {}

    /** The partition that Kafka's default partitioner picks for a key. */
    public static int of(String key, int partitions) {
        return Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions;
    }
}
