package dev.stoker.backup.topics;

import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The topics that a backup reads: gc's changelogs, and those of {@link Topic} that cannot be rebuilt from pods. */
public enum StateTopic {
    APPLICATION_STORE("applications"),
    SPEC_STORE("specs"),
    RECEIPT_STORE("receipts"),
    TIMER_STORE("timers"),
    DRIVERS(Topic.DRIVERS),
    STATUS(Topic.STATUS),
    SPECS(Topic.SPECS),
    EVENTS(Topic.EVENTS),
    LAUNCHES(Topic.LAUNCHES),
    SUBMIT(Topic.SUBMIT),
    REKEYED(Topic.REKEYED),
    DRIVER_STATUS(Topic.DRIVER_STATUS),
    PREEMPTIONS(Topic.PREEMPTIONS),
    DEAD_LETTERS(Topic.DEAD_LETTERS),
    LOGS(Topic.LOGS),
    SCHEDULES(Topic.SCHEDULES),
    QUEUES(Topic.QUEUES);

    private final String suffix;
    private final Topic settingsOf;
    private final boolean changelog;

    StateTopic(Topic topic) {
        this.suffix = topic.named("");
        this.settingsOf = topic;
        this.changelog = false;
    }

    /** A changelog, as Kafka Streams names it. gc gives it the settings of the status topic. */
    StateTopic(String store) {
        this.suffix = KafkaNames.changelogOf(store);
        this.settingsOf = Topic.STATUS;
        this.changelog = true;
    }

    public static Optional<StateTopic> withSuffix(String suffix) {
        return Arrays.stream(values())
                .filter(topic -> topic.suffix.equals(suffix))
                .findAny();
    }

    public String named(String prefix) {
        return prefix + suffix;
    }

    public Map<String, String> settings() {
        return settingsOf.settings();
    }

    public boolean isChangelog() {
        return changelog;
    }

    /** Whether an installation of an earlier release can lack it. */
    public boolean isOfLaterRelease() {
        return !changelog && settingsOf.isOfLaterRelease();
    }

    public boolean isCompacted() {
        return "compact".equals(settings().get("cleanup.policy"));
    }

    /**
     * Whether a key says nothing outside its own partition, or only what follows again from the watcher's next report:
     * the orders about single pods, and gc's list of unknown ones.
     */
    public boolean isBookkeeping(@Nullable String key) {
        if (key == null || !changelog) {
            return this == DRIVERS && key != null && !key.equals(StoreKeys.objectOf(key));
        }
        return StoreKeys.isBookkeeping(target(key));
    }

    /**
     * The key by which a record's partition is chosen. That is its own key, but for what gc stores about an object, such
     * as a receipt or a timer ({@code due target}), which lies with that object.
     */
    public String partitionKey(String key) {
        return changelog ? StoreKeys.objectOf(target(key)) : key;
    }

    private String target(String key) {
        return this == TIMER_STORE ? key.substring(key.indexOf(' ') + 1) : key;
    }
}
