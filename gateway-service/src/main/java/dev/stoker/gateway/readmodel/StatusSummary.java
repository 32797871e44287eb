package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.State;
import dev.stoker.events.Status;
import dev.stoker.gateway.ServedKinds;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The part of a status document that lists are filtered by. One for each object stays in memory.
 *
 * @param labelBits lets a scan pass over most objects without fetching their labels from memory
 * @param schedule only for a schedule
 * @param queue only for a queue
 * @param state like all after it, absent or empty for any kind but applications
 * @param displayName in lower case
 */
public record StatusSummary(
        ObjectKey key,
        String uid,
        long revision,
        Map<String, String> labels,
        long labelBits,
        @Nullable ResourceRef resource,
        Instant createdAt,
        @Nullable ScheduleSummary schedule,
        @Nullable QueueStatus queue,
        @Nullable State state,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        @Nullable Reason reason,
        List<UsageSpan> usage,
        @Nullable Instant removedAt,
        @Nullable String displayName,
        @Nullable QueuePlace place) {

    /** Namespaces and labels repeat across objects, so their text is shared. */
    public static StatusSummary of(Status status) {
        ApplicationStatus application = status instanceof ApplicationStatus own ? own : null;
        return new StatusSummary(
                new ObjectKey(
                        ServedKinds.keyOf(status).kind().intern(),
                        status.namespace().intern(),
                        status.name()),
                status.uid(),
                status.revision(),
                status.labels().entrySet().stream()
                        .collect(Collectors.toUnmodifiableMap(
                                label -> label.getKey().intern(),
                                label -> label.getValue().intern())),
                bitsOf(status.labels()),
                status.resource(),
                application == null ? ((ObjectStatus) status).createdAt() : application.submittedAt(),
                read(status, ScheduleStatus.KIND, object -> ScheduleSummary.of(ScheduleStatus.of(object))),
                read(status, QueueStatus.KIND, QueueStatus::of),
                application == null ? null : application.state(),
                application == null ? null : application.startedAt(),
                application == null ? null : application.finishedAt(),
                application == null ? null : application.reason(),
                application == null ? List.of() : UsageSpan.of(application),
                application == null ? null : application.removedAt(),
                application == null || application.displayName() == null
                        ? null
                        : application.displayName().toLowerCase(Locale.ROOT).intern(),
                application == null || application.removedAt() != null ? null : application.queue());
    }

    private static <T> @Nullable T read(Status status, String kind, Function<ObjectStatus, T> reader) {
        return status instanceof ObjectStatus object && object.kind().equals(kind) ? reader.apply(object) : null;
    }

    /** @param part in lower case */
    boolean isCalled(String part) {
        return key.name().contains(part) || (displayName != null && displayName.contains(part));
    }

    /** A Bloom filter of labels with their values: two of 64 bits for each. */
    static long bitsOf(Map<String, String> labels) {
        long bits = 0;
        for (Map.Entry<String, String> label : labels.entrySet()) {
            int hash = (31 * label.getKey().hashCode() + label.getValue().hashCode()) * 0x9E3779B9;
            bits |= (1L << (hash >>> 26)) | (1L << ((hash >>> 20) & 63));
        }
        return bits;
    }
}
