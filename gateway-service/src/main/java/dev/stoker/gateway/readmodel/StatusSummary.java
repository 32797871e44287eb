package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The part of a status document that lists are filtered by. One for each application stays in memory.
 *
 * @param labelBits lets a scan pass over most applications without fetching their labels from memory
 */
public record StatusSummary(
        ApplicationKey key,
        String uid,
        long revision,

        State state,
        Map<String, String> labels,
        long labelBits,
        Instant submittedAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        @Nullable ResourceRef resource) {

    /** Namespaces and labels repeat across applications, so their text is shared. */
    public static StatusSummary of(ApplicationStatus status) {
        return new StatusSummary(
                new ApplicationKey(status.namespace().intern(), status.name()),
                status.uid(),
                status.revision(),
                status.state(),
                status.labels().entrySet().stream()
                        .collect(Collectors.toUnmodifiableMap(
                                label -> label.getKey().intern(),
                                label -> label.getValue().intern())),
                bitsOf(status.labels()),
                status.submittedAt(),
                status.startedAt(),
                status.finishedAt(),
                status.resource());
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
