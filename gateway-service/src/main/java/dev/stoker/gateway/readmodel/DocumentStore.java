package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ArchivedAttempt;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.RecordJson;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import io.quarkus.panache.common.Sort;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads the stored documents. */
@Singleton
@Transactional
public class DocumentStore {

    private final StatusRow.Repository statuses;
    private final SpecRow.Repository specs;
    private final HistoryRow.Repository histories;
    private final AttemptRow.Repository attempts;
    private final PreemptionRow.Repository preemptions;

    DocumentStore(
            StatusRow.Repository statuses,
            SpecRow.Repository specs,
            HistoryRow.Repository histories,
            AttemptRow.Repository attempts,
            PreemptionRow.Repository preemptions) {
        this.statuses = statuses;
        this.specs = specs;
        this.histories = histories;
        this.attempts = attempts;
        this.preemptions = preemptions;
    }

    /** Those that exist, in the order of their keys. */
    public List<ApplicationStatus> statuses(List<ApplicationKey> keys) {
        statuses.getSession().setDefaultReadOnly(true);
        return statuses
                .getSession()
                .findMultiple(
                        StatusRow.class,
                        keys.stream().map(ApplicationKey::toString).toList())
                .stream()
                .filter(Objects::nonNull)
                .flatMap(row -> read(row.document, ApplicationStatus.class).stream())
                .toList();
    }

    /** With the earlier attempts in whole. */
    Optional<ApplicationStatus> status(ApplicationKey key) {
        return statuses.findByIdOptional(key.toString())
                .flatMap(row -> read(row.document, ApplicationStatus.class))
                .map(status -> status.attempts().size() > 2 ? unabridged(status) : status);
    }

    private ApplicationStatus unabridged(ApplicationStatus status) {
        Map<Integer, Attempt> whole = attempts.list("application", status.key().toString()).stream()
                .flatMap(row -> read(row.document, ArchivedAttempt.class).stream())
                .filter(archived -> archived.uid().equals(status.uid()))
                .collect(Collectors.toMap(archived -> archived.attempt().number(), ArchivedAttempt::attempt));
        return status.withAttempts(status.attempts().stream()
                .map(attempt -> whole.getOrDefault(attempt.number(), attempt))
                .toList());
    }

    Optional<PublishedSpec> spec(ApplicationKey key) {
        return specs.findByIdOptional(key.toString()).flatMap(row -> read(row.document, PublishedSpec.class));
    }

    List<ApplicationEvent> events(ApplicationKey key, String uid) {
        return histories.findByIdOptional(key.toString()).filter(row -> row.uid.equals(uid)).stream()
                .flatMap(row -> row.lines().stream())
                .flatMap(line -> read(line, ApplicationEvent.class).stream())
                .toList();
    }

    List<Preemption> preemptions(Collection<String> namespaces, int limit) {
        return preemptions
                .find("namespace in ?1", Sort.descending("atMillis"), namespaces)
                .page(0, limit)
                .list()
                .stream()
                .flatMap(row -> read(row.document, Preemption.class).stream())
                .toList();
    }

    private static <T extends TopicRecord> Optional<T> read(byte[] json, Class<T> type) {
        try {
            return RecordJson.read(json, type);
        } catch (UnreadableRecordException e) {
            // Only a spec is stored unread. One that proves unreadable is as good as absent.
            return Optional.empty();
        }
    }
}
