package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.State;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The read model's queries. They may block briefly, so they are not for an event loop.
 *
 * <p>Until the part that it needs has caught up, each of them throws a 503 {@link dev.stoker.gateway.problem.ProblemException}: a
 * half-built model never says that something is absent. A predicate runs for every application, and must be quick.
 */
public interface Applications {

    /** Completes once everything that the topics held at the start, or at the last reset, has been read. */
    CompletionStage<Void> caughtUp();

    boolean isCaughtUp();

    /** Completes once the model holds every status that was committed before this call. It waits for Kafka. */
    CompletionStage<Void> catchUp();

    Optional<ApplicationStatus> get(ApplicationKey key);

    /** From memory, without blocking. */
    Optional<StatusSummary> summary(ApplicationKey key);

    /** All that match, newest first, from memory. */
    List<StatusSummary> summaries(Predicate<StatusSummary> filter);

    /**
     * Those that match, newest first. A page of very large documents may be shorter than the limit.
     *
     * @param cursor an earlier page's {@code next}; absent for the first
     */
    Page page(Predicate<StatusSummary> filter, @Nullable String cursor, int limit);

    /** How many match, for every state. */
    Map<State, Long> counts(Predicate<StatusSummary> filter);

    /** The namespaces in which this replica has seen an application. */
    Set<String> namespaces();

    /** The application's first event and its latest ones, oldest first. */
    List<ApplicationEvent> events(ApplicationKey key);

    /** What the application was last submitted as, redacted. */
    Optional<PublishedSpec> spec(ApplicationKey key);

    /** The latest preemptions in the namespaces that match, newest first. */
    List<Preemption> preemptions(Predicate<String> namespaces, int limit);
}
