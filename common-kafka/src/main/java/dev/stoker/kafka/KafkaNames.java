package dev.stoker.kafka;

/** Names in Kafka that several programs must agree on, without the installation's prefix. Stored state depends on them. */
public final class KafkaNames {
    /** gc's consumer group, which is also its Kafka Streams application id. */
    public static final String GC_GROUP = "gc";

    public static final String SUBMITTER_GROUP = "submitter";

    /** The topic that exists from the start of a restore until its end. */
    public static final String RESTORING_TOPIC = "restoring";

    /** The key that a restore writes to each partition of gc's receipts, and that gc removes once it has recovered. */
    public static final String RESTORED_ENTRY = "/restored";

    private KafkaNames() {}

    /** The topic that Kafka Streams writes for one of gc's state stores. */
    public static String changelogOf(String store) {
        return GC_GROUP + "-" + store + "-changelog";
    }
}
