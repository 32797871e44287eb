package dev.stoker.gateway.readmodel;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.State;
import dev.stoker.events.Status;
import dev.stoker.events.TopicRecord;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.ProblemException;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The queries about objects of any kind. They choose objects in the kind's index and load their documents from the
 * database, which may block briefly, so they are not for an event loop.
 *
 * <p>Until the part that it needs has caught up, each query throws a 503 {@link ProblemException}: a half-built model
 * never says that something is absent. A predicate runs for every object of the kind, and must be quick.
 */
@Singleton
public class ReadModel {
    private static final int MAX_PAGE_BYTES = 2 * 1024 * 1024;

    private final ReadModelLoader loader;
    private final StatusIndexes indexes;
    private final DocumentStore documents;
    private final DetailProjector details;
    private final Clock clock;

    ReadModel(
            ReadModelLoader loader,
            StatusIndexes indexes,
            DocumentStore documents,
            DetailProjector details,
            Clock clock) {
        this.loader = loader;
        this.indexes = indexes;
        this.documents = documents;
        this.details = details;
        this.clock = clock;
    }

    /** Completes once everything that the topics held at the start, or at the last reset, has been read. */
    public CompletionStage<Void> caughtUp() {
        return loader.done();
    }

    public boolean isCaughtUp() {
        return loader.hasAll();
    }

    /** Completes once the model holds every status that was committed before this call. It waits for Kafka. */
    public CompletionStage<Void> catchUp() {
        return loader.catchUp();
    }

    /** @param type {@link ApplicationStatus} for an application, {@link ObjectStatus} for any other kind, or {@link Status} */
    public <S extends Status> Optional<S> status(ObjectKey key, Class<S> type) {
        return loader.withStatuses(() -> documents.status(key)).map(type::cast);
    }

    /** The same, or a 404. */
    public <S extends Status> S existing(ObjectKey key, Class<S> type) {
        return status(key, type).orElseThrow(() -> ProblemException.notFound(key));
    }

    /** From memory, without blocking. */
    public Optional<StatusSummary> summary(ObjectKey key) {
        return loader.withStatuses(
                () -> Optional.ofNullable(indexes.of(key.kind()).find(key)));
    }

    /** Throws a 404 unless the object exists. */
    public void requireExists(ObjectKey key) {
        if (summary(key).isEmpty()) {
            throw ProblemException.notFound(key);
        }
    }

    /** All that match, newest first, from memory. */
    public List<StatusSummary> summaries(KindNames kind, Predicate<StatusSummary> filter) {
        return loader.withStatuses(() -> index(kind).after(null).stream()
                .filter(latest -> latest.matches(filter))
                .map(latest -> Objects.requireNonNull(latest.summary()))
                .toList());
    }

    /**
     * Those that match, newest first. A page of very large documents may be shorter than the limit.
     *
     * @param cursor an earlier page's {@code next}; absent for the first
     */
    public <S extends Status> Page<S> page(
            KindNames kind, Class<S> type, Predicate<StatusSummary> filter, @Nullable String cursor, int limit) {
        return loader.withStatuses(() -> pageOf(index(kind), type, filter, cursor, limit));
    }

    /** The namespaces in which this replica has seen an object of the kind. */
    public Set<String> namespaces(KindNames kind) {
        return loader.withStatuses(index(kind)::namespaces);
    }

    /** The object's first event and its latest ones, oldest first. */
    public <E extends TopicRecord> List<E> events(ObjectKey key, Class<E> type) {
        return loader.withAll(() -> summary(key)
                .map(object -> documents.events(key, object.uid(), type))
                .orElse(List.of()));
    }

    /** How many applications match, for every state. */
    public Map<State, Long> counts(Predicate<StatusSummary> filter) {
        Map<State, Long> counts = new EnumMap<>(State.class);
        Arrays.stream(State.values()).forEach(state -> counts.put(state, 0L));
        summaries(ServedKinds.APPLICATIONS, filter)
                .forEach(application -> counts.merge(application.state(), 1L, Long::sum));
        return counts;
    }

    /** What an application was last submitted as, redacted. */
    public Optional<PublishedSpec> spec(ObjectKey key) {
        return loader.withAll(
                () -> summary(key).flatMap(application -> documents.spec(key).filter(spec -> spec.uid()
                        .equals(application.uid()))));
    }

    /** The latest preemptions in the namespaces that match, newest first. */
    public List<Preemption> preemptions(Predicate<String> namespaces, int limit) {
        return loader.withAll(() -> {
            List<String> visible =
                    details.preemptedNamespaces().stream().filter(namespaces).toList();
            return visible.isEmpty() ? List.of() : documents.preemptions(visible, limit);
        });
    }

    /** For a watch. Like {@link #statuses} it never throws a 503, so the watch must check {@link #isCaughtUp} itself. */
    public StatusIndex index(KindNames kind) {
        return indexes.of(kind.route());
    }

    /** The documents of those objects that exist, as they are on the topic. */
    public List<Status> statuses(List<ObjectKey> keys) {
        return documents.statuses(keys, Status.class);
    }

    private <S extends Status> Page<S> pageOf(
            StatusIndex index, Class<S> type, Predicate<StatusSummary> filter, @Nullable String cursor, int limit) {
        String position = index.position().text(clock.instant());
        List<StatusSummary> chosen = new ArrayList<>();
        String next = null;
        long bytes = 0;
        for (StatusIndex.LatestStatus entry :
                index.after(cursor == null || cursor.isEmpty() ? null : PageCursor.parse(cursor))) {
            StatusSummary summary = entry.summary();
            if (summary != null && filter.test(summary)) {
                if (!chosen.isEmpty() && (chosen.size() >= limit || bytes >= MAX_PAGE_BYTES)) {
                    next = PageCursor.of(chosen.get(chosen.size() - 1)).text();
                    break;
                }
                chosen.add(summary);
                bytes += entry.size();
            }
        }
        // A document may have changed since it was chosen.
        List<S> items = documents
                .statuses(chosen.stream().map(StatusSummary::key).toList(), type)
                .stream()
                .filter(status -> filter.test(StatusSummary.of(status)))
                .toList();
        return new Page<>(items, next, position);
    }
}
