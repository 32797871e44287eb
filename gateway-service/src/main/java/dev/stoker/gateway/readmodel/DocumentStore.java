package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.ArchivedAttempt;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Status;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import io.quarkus.panache.common.Sort;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hibernate.Session;
import org.hibernate.StatelessSession;

/**
 * Reads and writes the documents in the database. Each write is one transaction on a stateless session, which neither
 * copies nor compares the documents.
 */
@Singleton
@Transactional
class DocumentStore {

    private final StatelessSession session;

    DocumentStore(StatelessSession session) {
        this.session = session;
    }

    void writeStatuses(List<StatusRow> added, List<StatusRow> changed, Collection<String> removed) {
        session.insertMultiple(added);
        session.updateMultiple(changed);
        delete("StatusRow", "id", removed);
    }

    void writeSpecs(List<SpecRow> specs, Collection<String> removed) {
        session.upsertMultiple(specs);
        delete("SpecRow", "id", removed);
    }

    void writeHistories(Map<String, List<HistoryRow.EventLine>> events, Collection<String> removed) {
        delete("HistoryRow", "id", removed);
        delete("AttemptRow", "application", removed);
        Map<String, HistoryRow> stored = new HashMap<>();
        if (!events.isEmpty()) {
            session.getMultiple(HistoryRow.class, List.copyOf(events.keySet())).stream()
                    .filter(Objects::nonNull)
                    .forEach(row -> stored.put(row.id, row));
        }
        List<HistoryRow> added = new ArrayList<>();
        events.forEach((key, lines) -> {
            HistoryRow row = stored.get(key);
            if (row == null) {
                row = new HistoryRow(key);
                added.add(row);
            }
            row.append(lines);
        });
        session.insertMultiple(added);
        session.updateMultiple(List.copyOf(stored.values()));
    }

    void writeAttempts(List<AttemptRow> attempts) {
        session.upsertMultiple(attempts);
    }

    void writePreemptions(List<PreemptionRow> preemptions, Instant oldestKept) {
        session.upsertMultiple(preemptions);
        session.createMutationQuery("delete from PreemptionRow where atMillis < :oldest")
                .setParameter("oldest", oldestKept.toEpochMilli())
                .executeUpdate();
    }

    void writeRemoved(List<RemovedRow> removed) {
        session.upsertMultiple(removed);
    }

    void forgetRemoved(Collection<String> uids) {
        delete("RemovedRow", "id", uids);
    }

    void writeKeptLogs(List<KeptLogRow> logs, Instant oldestKept) {
        session.createMutationQuery("delete from KeptLogRow where atMillis between 0 and :oldest")
                .setParameter("oldest", oldestKept.toEpochMilli())
                .executeUpdate();
        session.upsertMultiple(logs);
    }

    void clearKeptLogs() {
        session.createMutationQuery("delete from KeptLogRow").executeUpdate();
    }

    void clear() {
        for (String entity :
                List.of("StatusRow", "SpecRow", "HistoryRow", "AttemptRow", "PreemptionRow", "RemovedRow")) {
            session.createMutationQuery("delete from " + entity).executeUpdate();
        }
    }

    /** Those that exist, in the order of their keys. */
    <S extends Status> List<S> statuses(List<ObjectKey> keys, Class<S> type) {
        Session reading = StatusRow.getSession();
        reading.setDefaultReadOnly(true);
        return reading
                .findMultiple(
                        StatusRow.class, keys.stream().map(ObjectKey::toString).toList())
                .stream()
                .filter(Objects::nonNull)
                .flatMap(row -> read(row.document, type).stream())
                .toList();
    }

    /** An application's comes with its earlier attempts in whole. */
    Optional<Status> status(ObjectKey key) {
        return StatusRow.<StatusRow>findByIdOptional(key.toString())
                .flatMap(row -> read(row.document, Status.class))
                .map(status -> status instanceof ApplicationStatus application
                                && application.attempts().size() > 2
                        ? unabridged(application)
                        : status);
    }

    private ApplicationStatus unabridged(ApplicationStatus status) {
        Map<Integer, Attempt> whole = AttemptRow.<AttemptRow>list(
                        "application", status.key().toString())
                .stream()
                .flatMap(row -> read(row.document, ArchivedAttempt.class).stream())
                .filter(archived -> archived.uid().equals(status.uid()))
                .collect(Collectors.toMap(archived -> archived.attempt().number(), ArchivedAttempt::attempt));
        return status.withAttempts(status.attempts().stream()
                .map(attempt -> whole.getOrDefault(attempt.number(), attempt))
                .toList());
    }

    Optional<ApplicationStatus> removed(String uid) {
        return RemovedRow.<RemovedRow>findByIdOptional(uid)
                .flatMap(row -> read(row.document, ArchivedApplication.class))
                .map(ArchivedApplication::status);
    }

    Optional<KeptLogRow> keptLog(String key) {
        return Optional.ofNullable(session.get(KeptLogRow.class, key));
    }

    Optional<PublishedSpec> spec(ObjectKey key) {
        return SpecRow.<SpecRow>findByIdOptional(key.toString())
                .flatMap(row -> read(row.document, PublishedSpec.class));
    }

    <E extends TopicRecord> List<E> events(ObjectKey key, String uid, Class<E> type) {
        return HistoryRow.<HistoryRow>findByIdOptional(key.toString()).filter(row -> row.uid.equals(uid)).stream()
                .flatMap(row -> row.lines().stream())
                .flatMap(line -> read(line, type).stream())
                .toList();
    }

    List<Preemption> preemptions(Collection<String> namespaces, int limit) {
        return PreemptionRow.<PreemptionRow>find("namespace in ?1", Sort.descending("atMillis"), namespaces)
                .page(0, limit)
                .list()
                .stream()
                .flatMap(row -> read(row.document, Preemption.class).stream())
                .toList();
    }

    private void delete(String entity, String column, Collection<String> ids) {
        ids.forEach(id -> session.createMutationQuery("delete from " + entity + " where " + column + " = :id")
                .setParameter("id", id)
                .executeUpdate());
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
