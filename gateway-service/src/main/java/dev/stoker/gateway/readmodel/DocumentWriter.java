package dev.stoker.gateway.readmodel;

import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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
        events.forEach((key, lines) -> {
            HistoryRow stored = session.get(HistoryRow.class, key);
            HistoryRow row = stored == null ? new HistoryRow(key) : stored;
            row.append(lines);
            if (stored == null) {
                session.insert(row);
            } else {
                session.update(row);
            }
        });
    }

    void writePreemptions(List<PreemptionRow> preemptions, Instant oldestKept) {
        session.upsertMultiple(preemptions);
        session.createMutationQuery("delete from PreemptionRow where atMillis < :oldest")
                .setParameter("oldest", oldestKept.toEpochMilli())
                .executeUpdate();
    }

    private void delete(String entity, Collection<String> ids) {
        ids.forEach(id -> session.createMutationQuery("delete from " + entity + " where id = :id")
                .setParameter("id", id)
                .executeUpdate());
    }
}
