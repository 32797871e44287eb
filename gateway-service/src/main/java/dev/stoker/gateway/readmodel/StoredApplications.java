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

/** Chooses applications in the catalog, and loads their documents from the database. */
@Singleton
class StoredApplications implements Applications {

    private static final int MAX_PAGE_BYTES = 2 * 1024 * 1024;

    private final Rebuild rebuild;
    private final Catalog catalog;
    private final Documents documents;
    private final DetailProjector details;
    private final Clock clock;

    StoredApplications(Rebuild rebuild, Catalog catalog, Documents documents, DetailProjector details, Clock clock) {
        this.rebuild = rebuild;
        this.catalog = catalog;
        this.documents = documents;
        this.details = details;
        this.clock = clock;
    }

    @Override
    public CompletionStage<Void> caughtUp() {
        return rebuild.done();
    }

    @Override
    public boolean isCaughtUp() {
        return rebuild.hasAll();
    }

    @Override
    public CompletionStage<Void> catchUp() {
        return rebuild.catchUp();
    }

    @Override
    public Optional<ApplicationStatus> get(ApplicationKey key) {
        return rebuild.withStatuses(() -> documents.status(key));
    }

    @Override
    public Optional<Summary> summary(ApplicationKey key) {
        return rebuild.withStatuses(() -> Optional.ofNullable(catalog.find(key)));
    }

    @Override
    public List<Summary> summaries(Predicate<Summary> filter) {
        return rebuild.withStatuses(() -> catalog.after(null).stream()
                .map(Catalog.Entry::summary)
                .filter(filter)
                .toList());
    }

    @Override
    public Page page(Predicate<Summary> filter, @Nullable String cursor, int limit) {
        return rebuild.withStatuses(() -> pageOf(filter, cursor, limit));
    }

    private Page pageOf(Predicate<Summary> filter, @Nullable String cursor, int limit) {
        String position = catalog.position().text(clock.instant());
        List<Summary> chosen = new ArrayList<>();
        String next = null;
        long bytes = 0;
        for (Catalog.Entry entry : catalog.after(cursor == null || cursor.isEmpty() ? null : Cursor.parse(cursor))) {
            if (filter.test(entry.summary())) {
                if (!chosen.isEmpty() && (chosen.size() >= limit || bytes >= MAX_PAGE_BYTES)) {
                    next = Cursor.of(chosen.get(chosen.size() - 1)).text();
                    break;
                }
                chosen.add(entry.summary());
                bytes += entry.size();
            }
        }
        // A document may have changed since it was chosen.
        List<ApplicationStatus> items = documents
                .statuses(chosen.stream().map(Summary::key).toList())
                .stream()
                .filter(status -> filter.test(Summary.of(status)))
                .toList();
        return new Page(items, next, position);
    }

    @Override
    public Map<State, Long> counts(Predicate<Summary> filter) {
        return rebuild.withStatuses(() -> countsOf(filter));
    }

    private Map<State, Long> countsOf(Predicate<Summary> filter) {
        Map<State, Long> counts = new EnumMap<>(State.class);
        for (State state : State.values()) {
            counts.put(state, 0L);
        }
        for (Catalog.Entry entry : catalog.after(null)) {
            if (filter.test(entry.summary())) {
                counts.merge(entry.summary().state(), 1L, Long::sum);
            }
        }
        return counts;
    }

    @Override
    public Set<String> namespaces() {
        return rebuild.withStatuses(catalog::namespaces);
    }

    @Override
    public List<ApplicationEvent> events(ApplicationKey key) {
        return rebuild.withAll(() -> summary(key)
                .map(application -> documents.events(key, application.uid()))
                .orElse(List.of()));
    }

    @Override
    public Optional<PublishedSpec> spec(ApplicationKey key) {
        return rebuild.withAll(
                () -> summary(key).flatMap(application -> documents.spec(key).filter(spec -> spec.uid()
                        .equals(application.uid()))));
    }

    @Override
    public List<Preemption> preemptions(Predicate<String> namespaces, int limit) {
        return rebuild.withAll(() -> {
            List<String> visible =
                    details.preemptedNamespaces().stream().filter(namespaces).toList();
            return visible.isEmpty() ? List.of() : documents.preemptions(visible, limit);
        });
    }
}
