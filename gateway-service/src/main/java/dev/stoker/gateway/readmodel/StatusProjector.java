package dev.stoker.gateway.readmodel;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Status;
import dev.stoker.gateway.ServedKinds;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Brings the status topics into the read model: first the documents, then the index, then the listeners.
 *
 * <p>Only the last version of an object in a batch is stored. Listeners hear of every version; during the
 * rebuild they hear nothing, and the earlier versions are not even parsed.
 */
@Singleton
class StatusProjector {

    private record Version(
            ConsumerRecord<String, byte[]> record,
            ObjectKey key,
            @Nullable Status status) {}

    private final RecordReader reader;
    private final DocumentStore documents;
    private final StatusIndexes indexes;
    private final Changes changes;

    StatusProjector(RecordReader reader, DocumentStore documents, StatusIndexes indexes, Changes changes) {
        this.reader = reader;
        this.documents = documents;
        this.indexes = indexes;
        this.changes = changes;
    }

    /** Hibernate prepares a statement at its first use, which would otherwise be in the first submission. */
    void warmUp() {
        StatusRow nobody = new StatusRow("", new byte[0]);
        documents.writeStatuses(List.of(nobody), List.of(nobody), List.of(""));
    }

    void project(List<ConsumerRecord<String, byte[]>> batch, boolean live) {
        List<Version> versions = new ArrayList<>();
        List<Version> latest = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (int i = batch.size() - 1; i >= 0; i--) {
            ConsumerRecord<String, byte[]> record = batch.get(i);
            if (live || !seen.contains(record.key())) {
                read(record)
                        .filter(version -> ServedKinds.of(version.key()).isPresent())
                        .ifPresent(version -> {
                            versions.add(version);
                            if (seen.add(record.key())) {
                                latest.add(version);
                            }
                        });
            }
        }
        store(latest);
        Collections.reverse(versions);
        for (Version version : versions) {
            ConsumerRecord<String, byte[]> record = version.record();
            int size = record.value() == null ? 0 : record.value().length;
            StatusChange change = indexes.of(version.key().kind())
                    .apply(version.key(), version.status(), record.partition(), record.offset(), size);
            if (live) {
                changes.tell(listener -> listener.onStatus(change));
            }
        }
    }

    private Optional<Version> read(ConsumerRecord<String, byte[]> record) {
        if (record.value() == null) {
            return Optional.ofNullable(record.key())
                    .flatMap(ObjectKey::parse)
                    .filter(key -> key.toString().equals(record.key()))
                    .map(key -> new Version(record, key, null));
        }
        return reader.read(record, Status.class).flatMap(status -> {
            ObjectKey key = ServedKinds.keyOf(status);
            if (!key.toString().equals(record.key())
                    || (status instanceof ObjectStatus && ServedKinds.isApplication(key))
                    || status.labels().containsValue(null)) {
                reader.reject(record, "expected a status under the key namespace/name, with a value for each label");
                return Optional.empty();
            }
            if (status instanceof ObjectStatus object && !hasItsKindsFields(object)) {
                reader.reject(record, "expected the fields of its kind under \"status\"");
                return Optional.empty();
            }
            return Optional.of(new Version(record, key, status));
        });
    }

    private static boolean hasItsKindsFields(ObjectStatus status) {
        if (!status.status().isObject()) {
            return false;
        }
        try {
            StatusSummary.of(status);
            return true;
        } catch (IllegalArgumentException unreadable) {
            return false;
        }
    }

    private void store(List<Version> latest) {
        List<StatusRow> added = new ArrayList<>();
        List<StatusRow> changed = new ArrayList<>();
        List<String> removed = new ArrayList<>();
        for (Version version : latest) {
            boolean stored = indexes.contains(version.key());
            if (version.status() != null) {
                (stored ? changed : added)
                        .add(new StatusRow(
                                version.record().key(), version.record().value()));
            } else if (stored) {
                removed.add(version.record().key());
            }
        }
        documents.writeStatuses(added, changed, removed);
    }
}
