package dev.stoker.cli.backup;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Saves and loads all state. Found by {@link java.util.ServiceLoader}; it fails by throwing a {@code CommandException}. */
public interface Backups {

    /** Writes the file, and replaces one of that name only when the new one is whole. */
    BackupSummary backup(Kafka from, Path file, Consumer<String> progress);

    /**
     * @param partitions absent: as many as the backup's Kafka had
     * @param replicas absent: 3, or the number of brokers if that is smaller
     */
    Restored restore(
            Path file, Kafka into, @Nullable Integer partitions, @Nullable Integer replicas, Consumer<String> progress);

    /**
     * One installation's topics.
     *
     * @param settings of the Kafka clients, with {@code bootstrap.servers}
     */
    record Kafka(Map<String, String> settings, String topicPrefix) {
        public String address() {
            return String.valueOf(settings.get("bootstrap.servers"));
        }

        /** Without the settings, which hold passwords. */
        @Override
        public String toString() {
            return topicPrefix + "* at " + address();
        }
    }

    /** What was loaded, and how the topics were made. */
    record Restored(BackupSummary backup, int partitions, int replicationFactor) {}
}
