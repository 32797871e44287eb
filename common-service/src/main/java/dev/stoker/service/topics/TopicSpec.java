package dev.stoker.service.topics;

import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One of the topics that an installation needs, gc's own included.
 *
 * @param suffix its name without the prefix
 * @param isOfLaterRelease as in {@link Topic#isOfLaterRelease}
 */
record TopicSpec(String suffix, Map<String, String> settings, Loss loss, boolean isOfLaterRelease) {
    static final String POLICY = "cleanup.policy";
    static final int SAFE_REPLICAS = 3;

    static final TopicSpec INVENTORY =
            new TopicSpec(TopicInventory.SUFFIX, Topic.STATUS.settings(), Loss.RECOVERABLE, true);
    static final TopicSpec APPLICATIONS = changelog("applications", Loss.FATAL);

    /** What gc reads through its consumer group. */
    static final List<TopicSpec> GC_INPUTS = Stream.of(
                    Topic.SUBMIT, Topic.REKEYED, Topic.DRIVER_STATUS, Topic.PREEMPTIONS)
            .map(TopicSpec::of)
            .toList();

    static final List<TopicSpec> ALL = Stream.concat(
                    Arrays.stream(Topic.values()).map(TopicSpec::of),
                    Stream.of(
                            INVENTORY,
                            APPLICATIONS,
                            changelog("specs", Loss.FATAL),
                            changelog("receipts", Loss.NEEDS_CONSENT),
                            changelog("timers", Loss.RECOVERABLE)))
            .toList();

    /** What follows when the topic is deleted. */
    enum Loss {
        /** gc makes it anew, and publishes again what it can. */
        RECOVERABLE,
        /** The same, once an administrator has accepted the loss. */
        NEEDS_CONSENT,
        FATAL
    }

    static TopicSpec of(Topic topic) {
        return new TopicSpec(topic.named(""), topic.settings(), Loss.RECOVERABLE, topic.isOfLaterRelease());
    }

    private static TopicSpec changelog(String store, Loss loss) {
        return new TopicSpec(KafkaNames.changelogOf(store), Topic.STATUS.settings(), loss, false);
    }

    boolean isGcOwn() {
        return suffix.startsWith("gc-");
    }

    boolean isChangelog() {
        return suffix.endsWith("-changelog");
    }

    /** Whether it is a table whose readers would take an empty one for the truth. */
    boolean mirrorsState() {
        return isCompacted() && !isGcOwn();
    }

    boolean isCompacted() {
        return policy().equals("compact");
    }

    String policy() {
        return settings.getOrDefault(POLICY, "delete");
    }

    /** With three replicas, an acknowledged record is on two brokers, so it outlives any one. */
    Map<String, String> settings(int replicas) {
        Map<String, String> all = new HashMap<>(settings);
        all.put("min.insync.replicas", replicas >= SAFE_REPLICAS ? "2" : "1");
        return all;
    }

    /** What its deletion costs, for the log. */
    String cost() {
        return switch (suffix) {
            case "submit" -> "Requests that gc had not yet answered are lost, and must be sent again.";
            case "rekeyed" -> "Requests that gc had not yet answered may be lost. Reports and messages are sent again.";
            case "driver-status" -> "The submitter and the watcher report again.";
            case "preemptions" -> "Earlier preemption events are lost.";
            case "events" -> "The applications' histories and earlier answers are lost.";
            case "logs" -> "The kept logs of earlier attempts are lost.";
            case "dead-letters" -> "Earlier dead letters are lost.";
            case "specs" -> "gc publishes the specs again. The manifests as they were written are lost.";
            case "gc-receipts-changelog" -> "Earlier request ids and idempotency keys are forgotten.";
            default -> "gc writes its records again.";
        };
    }
}
