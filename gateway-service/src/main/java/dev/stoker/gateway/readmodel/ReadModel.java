package dev.stoker.gateway.readmodel;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.State;
import dev.stoker.events.Status;
import dev.stoker.events.TopicRecord;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.ProblemException;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    private final RemovedIndex removed;
    private final DocumentStore documents;
    private final DetailProjector details;
    private final Clock clock;

    ReadModel(
            ReadModelLoader loader,
            StatusIndexes indexes,
            RemovedIndex removed,
            DocumentStore documents,
            DetailProjector details,
            Clock clock) {
        this.loader = loader;
        this.indexes = indexes;
        this.removed = removed;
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

    /** The same for the events. */
    public CompletionStage<Void> catchUpOnEvents() {
        return loader.catchUpOnEvents();
    }

    /** @param type {@link ApplicationStatus} for an application, {@link ObjectStatus} for any other kind, or {@link Status} */
    public <S extends Status> Optional<S> status(ObjectKey key, Class<S> type) {
        return loader.withStatuses(() -> documents.status(key)).map(type::cast);
    }

    /** The same {@link #withPosition with its position}, or a 404. */
    public <S extends Status> S existing(ObjectKey key, Class<S> type) {
        return type.cast(withPosition(status(key, type).orElseThrow(() -> ProblemException.notFound(key))));
    }

    /** A waiting application's status with its position as of now, and any other as it is. It does not block. */
    public Status withPosition(Status status) {
        return status instanceof ApplicationStatus application ? positioned(application) : status;
    }

    /** When the application that has waited longest in a queue joined it. From memory. */
    public Optional<Instant> waitingSince(ObjectKey queue) {
        return index(ServedKinds.APPLICATIONS).queues().waitingSince(queue);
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
        return summaries(kind, ListScope.of(filter));
    }

    /** The same, with any removed applications after those that exist. */
    public List<StatusSummary> summaries(KindNames kind, ListScope scope) {
        return within(scope, () -> Stream.concat(existing(kind, scope, null), removed(kind, scope, null))
                .map(Listed::summary)
                .toList());
    }

    /**
     * One run of an application: the one that exists, or else the latest that was removed. Throws a 404 where there is neither.
     *
     * @param uid the run's, or its beginning; absent for any
     */
    public ApplicationStatus run(ObjectKey key, @Nullable String uid) {
        String start = Objects.requireNonNullElse(uid, "");
        return status(key, ApplicationStatus.class)
                .filter(status -> status.uid().startsWith(start))
                .map(this::positioned)
                .or(() -> loader.withAll(() -> removed.after(null)
                        .map(Listed::summary)
                        .filter(summary ->
                                summary.key().equals(key) && summary.uid().startsWith(start))
                        .findFirst()
                        .flatMap(summary -> documents.removed(summary.uid()))))
                .orElseThrow(() -> uid == null
                        ? ProblemException.notFound(key)
                        : new ProblemException(
                                404, "No run of " + key + " with the uid \"" + uid + "\" is remembered."));
    }

    /** Every application that was removed after this is remembered. */
    public Instant historySince() {
        return removed.completeSince();
    }

    /**
     * Those that match, newest first. A page of very large documents may be shorter than the limit.
     *
     * @param cursor an earlier page's {@code next}; absent for the first
     */
    public <S extends Status> Page<S> page(
            KindNames kind, Class<S> type, ListScope scope, @Nullable String cursor, int limit) {
        return within(scope, () -> pageOf(kind, type, scope, cursor, limit));
    }

    /** The same for the members of a queue, in its order. */
    public Page<ApplicationStatus> members(QueueFilter queue, ListScope scope, @Nullable String cursor, int limit) {
        return loader.withStatuses(() -> {
            StatusIndex index = index(ServedKinds.APPLICATIONS);
            String position = index.position().text(clock.instant());
            QueueRank from = cursor == null || cursor.isEmpty() ? null : QueueRank.parse(cursor);
            ListScope inQueue = new ListScope(queue.and(scope.filter()), scope.window(), false);
            List<Listed> candidates = listed(index.members(queue, from), inQueue)
                    .limit(limit + 1L)
                    .toList();
            Function<StatusSummary, String> cursors = member -> QueueRank.of(
                            Objects.requireNonNull(member.place()), member.key().name())
                    .text();
            return load(candidates, ApplicationStatus.class, inQueue, limit, cursors, position);
        });
    }

    /** The namespaces in which this replica has seen an object of the kind. */
    public Set<String> namespaces(KindNames kind) {
        Set<String> ofRemoved = kind.equals(ServedKinds.APPLICATIONS) ? removed.namespaces() : Set.of();
        return loader.withStatuses(() -> Stream.concat(index(kind).namespaces().stream(), ofRemoved.stream())
                .collect(Collectors.toSet()));
    }

    /** The object's first event and its latest ones, oldest first. */
    public <E extends TopicRecord> List<E> events(ObjectKey key, Class<E> type) {
        return loader.withAll(() -> summary(key)
                .map(object -> documents.events(key, object.uid(), type))
                .orElse(List.of()));
    }

    /** How many applications match, for every state. */
    public Map<State, Long> counts(ListScope scope) {
        Map<State, Long> counts = new EnumMap<>(State.class);
        Arrays.stream(State.values()).forEach(state -> counts.put(state, 0L));
        summaries(ServedKinds.APPLICATIONS, scope)
                .forEach(application -> counts.merge(application.state(), 1L, Long::sum));
        return counts;
    }

    /** What an application was last submitted as, redacted. */
    public Optional<PublishedSpec> spec(ObjectKey key) {
        return loader.withAll(
                () -> summary(key).flatMap(application -> documents.spec(key).filter(spec -> spec.uid()
                        .equals(application.uid()))));
    }

    /** The same, or a 404, or a 503 while its status has come and its spec has not. */
    public PublishedSpec existingSpec(ObjectKey key) {
        requireExists(key);
        return spec(key)
                .orElseThrow(() ->
                        ProblemException.unavailable("The spec has not reached this gateway yet. Try again shortly."));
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

    /** For a stream, which must check {@link #isCaughtUp} itself, as a watch does. */
    public TransitionLog transitions() {
        return details.transitions();
    }

    /** The documents of those objects that exist, as they are on the topic. */
    public List<Status> statuses(List<ObjectKey> keys) {
        return documents.statuses(keys, Status.class);
    }

    private <S extends Status> Page<S> pageOf(
            KindNames kind, Class<S> type, ListScope scope, @Nullable String cursor, int limit) {
        String position = index(kind).position().text(clock.instant());
        PageCursor from = cursor == null || cursor.isEmpty() ? null : PageCursor.parse(cursor);
        List<Listed> candidates = Stream.concat(
                        existing(kind, scope, from).limit(limit + 1L),
                        removed(kind, scope, from).limit(limit + 1L))
                .sorted(Comparator.comparing(listed -> PageCursor.of(listed.summary()), PageCursor.NEWEST_FIRST))
                .toList();
        return load(candidates, type, scope, limit, last -> PageCursor.of(last).text(), position);
    }

    /** @param candidates in order, and more than the limit if there is a next page */
    private <S extends Status> Page<S> load(
            List<Listed> candidates,
            Class<S> type,
            ListScope scope,
            int limit,
            Function<StatusSummary, String> cursors,
            String position) {
        List<StatusSummary> chosen = new ArrayList<>();
        long bytes = 0;
        for (Listed listed : candidates) {
            if (chosen.size() < limit && bytes < MAX_PAGE_BYTES) {
                chosen.add(listed.summary());
                bytes += listed.size();
            }
        }
        String next = chosen.size() < candidates.size() ? cursors.apply(chosen.get(chosen.size() - 1)) : null;
        // A document may have changed since it was chosen.
        List<S> items = documents(chosen)
                .filter(status -> scope.includes(StatusSummary.of(status)))
                .map(this::withPosition)
                .map(type::cast)
                .toList();
        return new Page<>(items, next, position);
    }

    private ApplicationStatus positioned(ApplicationStatus status) {
        QueuePlace place = status.queue();
        if (place == null || place.admittedAt() != null || status.removedAt() != null) {
            return status;
        }
        QueueIndex queues = index(ServedKinds.APPLICATIONS).queues();
        return status.withQueue(place.withPosition(queues.position(ObjectKey.of(status.key()), place)));
    }

    private Stream<Status> documents(List<StatusSummary> chosen) {
        Map<ObjectKey, Status> existing = new HashMap<>();
        statuses(chosen.stream()
                        .filter(summary -> summary.removedAt() == null)
                        .map(StatusSummary::key)
                        .toList())
                .forEach(status -> existing.put(ServedKinds.keyOf(status), status));
        return chosen.stream()
                .flatMap(summary -> summary.removedAt() == null
                        ? Stream.ofNullable(existing.get(summary.key()))
                        : documents.removed(summary.uid()).stream());
    }

    private Stream<Listed> existing(KindNames kind, ListScope scope, @Nullable PageCursor from) {
        return listed(index(kind).after(from).stream(), scope);
    }

    private static Stream<Listed> listed(Stream<StatusIndex.LatestStatus> objects, ListScope scope) {
        return objects.filter(latest -> latest.matches(scope::includes))
                .map(latest -> new Listed(Objects.requireNonNull(latest.summary()), latest.size()));
    }

    /** An application's last status may arrive before its tombstone, which is on another topic. */
    private Stream<Listed> removed(KindNames kind, ListScope scope, @Nullable PageCursor from) {
        if (!scope.removed() || !kind.equals(ServedKinds.APPLICATIONS)) {
            return Stream.of();
        }
        return removed.after(from)
                .filter(listed -> scope.includes(listed.summary()))
                .filter(listed -> {
                    StatusSummary namesake = index(kind).find(listed.summary().key());
                    return namesake == null
                            || !namesake.uid().equals(listed.summary().uid());
                });
    }

    private <T> T within(ListScope scope, Supplier<T> query) {
        return scope.removed() ? loader.withAll(query) : loader.withStatuses(query);
    }
}
