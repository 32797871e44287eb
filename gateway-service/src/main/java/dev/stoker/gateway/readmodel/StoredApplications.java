package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.State;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chooses applications in the index, and loads their documents from the database. */
@Singleton
class StoredApplications implements Applications {

    private static final int MAX_PAGE_BYTES = 2 * 1024 * 1024;

    private final ReadModelLoader loader;
    private final StatusIndex index;
    private final DocumentStore documents;
    private final DetailProjector details;
    private final Clock clock;

    StoredApplications(
            ReadModelLoader loader, StatusIndex index, DocumentStore documents, DetailProjector details, Clock clock) {
        this.loader = loader;
        this.index = index;
        this.documents = documents;
        this.details = details;
        this.clock = clock;
    }

    @Override
    public CompletionStage<Void> caughtUp() {
        return loader.done();
    }

    @Override
    public boolean isCaughtUp() {
        return loader.hasAll();
    }

    @Override
    public CompletionStage<Void> catchUp() {
        return loader.catchUp();
    }

    @Override
    public Optional<ApplicationStatus> get(ApplicationKey key) {
        return loader.withStatuses(() -> documents.status(key));
    }

    @Override
    public Optional<StatusSummary> summary(ApplicationKey key) {
        return loader.withStatuses(() -> Optional.ofNullable(index.find(key)));
    }

    @Override
    public List<StatusSummary> summaries(Predicate<StatusSummary> filter) {
        return loader.withStatuses(() -> index.after(null).stream()
                .map(StatusIndex.Entry::summary)
                .filter(filter)
                .toList());
    }

    @Override
    public Page page(Predicate<StatusSummary> filter, @Nullable String cursor, int limit) {
        return loader.withStatuses(() -> pageOf(filter, cursor, limit));
    }

    private Page pageOf(Predicate<StatusSummary> filter, @Nullable String cursor, int limit) {
        String position = index.position().text(clock.instant());
        List<StatusSummary> chosen = new ArrayList<>();
        String next = null;
        long bytes = 0;
        for (StatusIndex.Entry entry :
                index.after(cursor == null || cursor.isEmpty() ? null : PageCursor.parse(cursor))) {
            if (filter.test(entry.summary())) {
                if (!chosen.isEmpty() && (chosen.size() >= limit || bytes >= MAX_PAGE_BYTES)) {
                    next = PageCursor.of(chosen.get(chosen.size() - 1)).text();
                    break;
                }
                chosen.add(entry.summary());
                bytes += entry.size();
            }
        }
        // A document may have changed since it was chosen.
        List<ApplicationStatus> items = documents
                .statuses(chosen.stream().map(StatusSummary::key).toList())
                .stream()
                .filter(status -> filter.test(StatusSummary.of(status)))
                .toList();
        return new Page(items, next, position);
    }

    @Override
    public Map<State, Long> counts(Predicate<StatusSummary> filter) {
        return loader.withStatuses(() -> countsOf(filter));
    }

    private Map<State, Long> countsOf(Predicate<StatusSummary> filter) {
        Map<State, Long> counts = new EnumMap<>(State.class);
        for (State state : State.values()) {
            counts.put(state, 0L);
        }
        for (StatusIndex.Entry entry : index.after(null)) {
            if (filter.test(entry.summary())) {
                counts.merge(entry.summary().state(), 1L, Long::sum);
            }
        }
        return counts;
    }

    @Override
    public Set<String> namespaces() {
        return loader.withStatuses(index::namespaces);
    }

    @Override
    public List<ApplicationEvent> events(ApplicationKey key) {
        return loader.withAll(() -> summary(key)
                .map(application -> documents.events(key, application.uid()))
                .orElse(List.of()));
    }

    @Override
    public Optional<PublishedSpec> spec(ApplicationKey key) {
        return loader.withAll(
                () -> summary(key).flatMap(application -> documents.spec(key).filter(spec -> spec.uid()
                        .equals(application.uid()))));
    }

    @Override
    public List<Preemption> preemptions(Predicate<String> namespaces, int limit) {
        return loader.withAll(() -> {
            List<String> visible =
                    details.preemptedNamespaces().stream().filter(namespaces).toList();
            return visible.isEmpty() ? List.of() : documents.preemptions(visible, limit);
        });
    }
}
