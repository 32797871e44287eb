package dev.stoker.gateway.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.ArchivedAttempt;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.gateway.broker.Broker;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Brings events, transitions, specs, preemptions and removed applications into the read model, and passes on gc's answers.
 *
 * <p>It starts once the statuses are in, so that a rebuild can skip the history of objects that are long gone.
 * A recent event may be ahead of its status, which is on another topic: it is stored all the same, and its history is
 * dropped only if the object is still absent much later.
 */
@Singleton
class DetailProjector implements Changes.Listener {

    private static final Duration GRACE = Duration.ofMinutes(10);
    private static final Duration PREEMPTIONS_KEPT = Duration.ofDays(7);
    private static final byte[] SPEC = openingOf(PublishedSpec.class);
    private static final byte[] ANSWER = openingOf(RequestAnswered.class);

    private final RecordReader reader;
    private final DocumentStore documents;
    private final StatusIndexes indexes;
    private final RemovedIndex removedIndex;
    private final TransitionLog transitions;
    private final Changes changes;
    private final Clock clock;
    private final String specsTopic;
    private final Map<ObjectKey, Instant> perhapsGone = new LinkedHashMap<>();
    private final Queue<ObjectKey> removed = new ConcurrentLinkedQueue<>();
    private final Set<String> preemptedNamespaces = ConcurrentHashMap.newKeySet();
    private Instant started;

    DetailProjector(
            RecordReader reader,
            DocumentStore documents,
            StatusIndexes indexes,
            RemovedIndex removedIndex,
            Changes changes,
            Broker broker,
            Clock clock) {
        this.reader = reader;
        this.documents = documents;
        this.indexes = indexes;
        this.removedIndex = removedIndex;
        this.transitions = new TransitionLog(indexes.of(ObjectKey.APPLICATIONS), clock);
        this.changes = changes;
        this.clock = clock;
        this.specsTopic = broker.name(Topic.SPECS);
        this.started = clock.instant();
        changes.subscribe(this);
    }

    /** Called on the thread of the statuses. The next batch takes the keys over. */
    @Override
    public void onStatus(StatusChange change) {
        if (change.status() == null) {
            removed.add(change.key());
        }
    }

    Set<String> preemptedNamespaces() {
        return preemptedNamespaces;
    }

    TransitionLog transitions() {
        return transitions;
    }

    /** Empties the database, statuses included. */
    void clear() {
        documents.clear();
        removedIndex.clear();
        perhapsGone.clear();
        preemptedNamespaces.clear();
        started = clock.instant();
    }

    void project(List<ConsumerRecord<String, byte[]>> records, boolean live) {
        Batch batch = new Batch(live, clock.instant());
        for (ConsumerRecord<String, byte[]> record : records) {
            if (record.topic().equals(specsTopic)) {
                batch.addSpec(record);
            } else if (live || !isOldAnswer(record)) {
                reader.read(record, TopicRecord.class).ifPresent(value -> batch.add(value, record));
            }
        }
        batch.store();
        batch.news.forEach(changes::tell);
    }

    private boolean isOldAnswer(ConsumerRecord<String, byte[]> record) {
        return record.timestamp() < started.toEpochMilli()
                && record.value() != null
                && opensWith(record.value(), ANSWER);
    }

    private static byte[] openingOf(Class<? extends TopicRecord> type) {
        return ("{\"type\":\"" + type.getSimpleName() + "\",").getBytes(UTF_8);
    }

    private static boolean opensWith(byte[] value, byte[] opening) {
        return value.length > opening.length && Arrays.equals(value, 0, opening.length, opening, 0, opening.length);
    }

    /** What one poll changes, coalesced. */
    private final class Batch {
        private final boolean live;
        private final Instant now;
        private final Map<String, SpecRow> specs = new HashMap<>();
        private final Set<String> removedSpecs = new HashSet<>();
        private final Map<String, List<HistoryRow.EventLine>> events = new LinkedHashMap<>();
        private final Map<String, AttemptRow> attempts = new HashMap<>();
        private final List<PreemptionRow> preemptions = new ArrayList<>();
        private final Map<String, RemovedRow> archivedRows = new HashMap<>();
        private final List<Listed> archivedSummaries = new ArrayList<>();
        private final List<Consumer<Changes.Listener>> news = new ArrayList<>();

        Batch(boolean live, Instant now) {
            this.live = live;
            this.now = now;
        }

        /** Specs are the largest records and the least read, so one that opens as gc writes it is parsed on demand. */
        void addSpec(ConsumerRecord<String, byte[]> record) {
            String key = record.key();
            if (key == null) {
                reader.reject(record, "expected the key namespace/name");
            } else if (record.value() == null) {
                specs.remove(key);
                removedSpecs.add(key);

            } else if (opensWith(record.value(), SPEC)
                    || reader.read(record, PublishedSpec.class).isPresent()) {
                removedSpecs.remove(key);
                specs.put(key, new SpecRow(key, record.value()));
            }
        }

        void add(TopicRecord value, ConsumerRecord<String, byte[]> record) {
            byte[] json = record.value();
            if (value instanceof ApplicationEvent event) {
                ObjectKey key = new ObjectKey(ObjectKey.APPLICATIONS, event.namespace(), event.name());
                addEvent(key, event.at(), new HistoryRow.EventLine(event.uid(), event.sequence(), json));
                transitions.append(event, record.partition(), record.offset());
                if (live) {
                    news.add(listener -> listener.onEvent(event));
                }
            } else if (value instanceof ObjectEvent event) {
                ObjectKey key = new ObjectKey(event.kind(), event.namespace(), event.name());
                addEvent(key, event.at(), new HistoryRow.EventLine(event.uid(), event.sequence(), json));
                if (live) {
                    news.add(listener -> listener.onObjectEvent(event));
                }
            } else if (value instanceof ArchivedAttempt archived) {
                addAttempt(archived, json);
            } else if (value instanceof ArchivedApplication archived) {
                addRemoved(archived.status(), json);
            } else if (value instanceof RequestAnswered answer) {
                news.add(listener -> listener.onAnswer(answer));
            } else if (value instanceof Preemption preemption) {
                preemptions.add(new PreemptionRow(preemption, json));
                preemptedNamespaces.add(preemption.namespace());
            }
        }

        private void addEvent(ObjectKey key, Instant at, HistoryRow.EventLine event) {
            if (!indexes.contains(key)) {
                if (!live && at.isBefore(started.minus(GRACE))) {
                    return;
                }
                suspect(key);
            }
            events.computeIfAbsent(key.toString(), absent -> new ArrayList<>()).add(event);
        }

        /** Its application has had a status since two attempts ago, so one that is absent is gone. */
        private void addAttempt(ArchivedAttempt archived, byte[] json) {
            ObjectKey key = new ObjectKey(ObjectKey.APPLICATIONS, archived.namespace(), archived.name());
            if (indexes.contains(key)) {
                AttemptRow row = new AttemptRow(key.toString(), archived, json);
                attempts.put(row.id, row);
            }
        }

        private void addRemoved(ApplicationStatus last, byte[] json) {
            StatusSummary summary = StatusSummary.of(last);
            transitions.archive(summary);
            if (last.removedAt() != null && last.removedAt().isAfter(removedIndex.completeSince())) {
                archivedRows.put(last.uid(), new RemovedRow(last.uid(), json));
                archivedSummaries.add(new Listed(summary, json.length));
            }
        }

        private void suspect(ObjectKey key) {
            perhapsGone.remove(key);
            perhapsGone.put(key, now);
        }

        void store() {
            while (!removed.isEmpty()) {
                suspect(removed.remove());
            }
            if (!specs.isEmpty() || !removedSpecs.isEmpty()) {
                documents.writeSpecs(List.copyOf(specs.values()), removedSpecs);
            }
            List<ObjectKey> due = perhapsGone.entrySet().stream()
                    .takeWhile(since -> since.getValue().isBefore(now.minus(GRACE)))
                    .map(Map.Entry::getKey)
                    .toList();
            if (!events.isEmpty() || !due.isEmpty()) {
                documents.writeHistories(
                        events,
                        due.stream()
                                .filter(key -> !indexes.contains(key))
                                .map(ObjectKey::toString)
                                .toList());
                due.forEach(perhapsGone::remove);
            }
            if (!attempts.isEmpty()) {
                documents.writeAttempts(List.copyOf(attempts.values()));
            }
            if (!archivedRows.isEmpty()) {
                documents.writeRemoved(List.copyOf(archivedRows.values()));
                documents.forgetRemoved(removedIndex.add(archivedSummaries));
            }
            if (!preemptions.isEmpty()) {
                documents.writePreemptions(preemptions, now.minus(PREEMPTIONS_KEPT));
            }
        }
    }
}
