package dev.stoker.gateway.readmodel;

import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hibernate.StatelessSession;

/** Writes a batch in one transaction. The session is stateless: it neither copies nor compares the documents. */
@Singleton
@Transactional
class DocumentWriter {

    private final StatelessSession session;

    DocumentWriter(StatelessSession session) {
        this.session = session;
    }

    void writeStatuses(List<StatusRow> added, List<StatusRow> changed, Collection<String> removed) {
        session.insertMultiple(added);
        session.updateMultiple(changed);
        delete("StatusRow", removed);
    }

    void writeSpecs(List<SpecRow> specs, Collection<String> removed) {
        session.upsertMultiple(specs);
        delete("SpecRow", removed);
    }

    void writeHistories(Map<String, List<HistoryRow.Line>> events, Collection<String> removed) {
        delete("HistoryRow", removed);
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

    void clear() {
        for (String entity : List.of("StatusRow", "SpecRow", "HistoryRow", "AttemptRow", "PreemptionRow")) {
            session.createMutationQuery("delete from " + entity).executeUpdate();
        }
    }

    private void delete(String entity, Collection<String> ids) {
        delete(entity, "id", ids);
    }

    private void delete(String entity, String column, Collection<String> ids) {
        ids.forEach(id -> session.createMutationQuery("delete from " + entity + " where " + column + " = :id")
                .setParameter("id", id)
                .executeUpdate());
    }
}
