package dev.stoker.cli.backup;

import dev.stoker.events.State;
import java.time.Instant;
import java.util.Map;

/**
 * What a backup holds. Its JSON is part of the file's format.
 *
 * @param takenAt every request that Kafka had acknowledged by then is in it
 * @param topicPrefix of the topics that were saved
 * @param partitions of those topics
 * @param applications how many there are in each state that has any
 * @param pendingRequests requests that gc had not yet decided
 * @param pendingAttempts attempts that were ordered and had no pod yet
 */
public record BackupSummary(
        Instant takenAt,
        String topicPrefix,
        int partitions,
        Map<State, Integer> applications,
        int schedules,
        int queues,
        int pendingRequests,
        int pendingAttempts) {}
