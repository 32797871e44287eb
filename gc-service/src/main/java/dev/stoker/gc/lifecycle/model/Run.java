package dev.stoker.gc.lifecycle.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.stoker.events.AttemptId;
import dev.stoker.events.Outcome;
import dev.stoker.events.Usage;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One attempt: what was ordered for it, and what was reported of it.
 *
 * @param takenUpAt when the submitter first said that the driver is made, or what it waits for
 * @param orderedAt when the order last changed
 * @param blocked why the submitter cannot carry out the order yet
 * @param usage absent until its pods have held anything
 */
@RecordBuilder
public record Run(
        AttemptId id,
        String podName,
        String container,
        Instant requestedAt,
        @Nullable Instant takenUpAt,
        Order order,
        Instant orderedAt,
        @Nullable String blocked,
        PodState pod,
        @JsonProperty("fleet") ExecutorStats executorStats,
        @JsonProperty("ending") @Nullable Termination termination,
        @Nullable Inspection inspection,
        @Nullable Usage usage)
        implements RunBuilder.With {

    /** What should become of the driver. It only ever moves down this list. */
    public enum Order {
        RUN,
        KEEP,
        KEEP_WITHOUT_EXECUTORS,
        REMOVE,
        FORCE,
        /** The submitter has confirmed that the attempt has no pod and will get none. */
        REMOVED;

        public boolean before(Order other) {
            return compareTo(other) < 0;
        }
    }

    /**
     * How it ended.
     *
     * @param at when gc learned or decided it
     * @param observed whether the driver ended by itself; otherwise it may still run
     */
    public record Termination(Outcome outcome, Instant at, boolean observed) {}

    /**
     * A look at the pod that a deadline waits for.
     *
     * @param waiting why there has been no usable answer, once that is so
     */
    public record Inspection(Instant askedAt, @Nullable String waiting) {}

    public static Run requested(AttemptId id, String podName, String container, Instant at) {
        return new Run(
                id,
                podName,
                container,
                at,
                null,
                Order.RUN,
                at,
                null,
                PodState.NONE,
                ExecutorStats.NONE,
                null,
                null,
                null);
    }

    public boolean removed() {
        return order == Order.REMOVED;
    }

    /** Whether its Spark container has started, and nothing has ended the attempt. */
    public boolean running() {
        return order == Order.RUN && termination == null && pod.startedAt() != null;
    }

    /** When its Spark container started; if it never did, when it was requested. */
    public Instant start() {
        return Objects.requireNonNullElse(pod.startedAt(), requestedAt);
    }

    public Run ordered(Order next, Instant now) {
        return order.before(next) ? withOrder(next).withOrderedAt(now).withBlocked(null) : this;
    }

    /** Since when it has waited for the cluster rather than for Stoker. Format version 1 stored no such time. */
    public @Nullable Instant startingSince() {
        return takenUpAt == null && (pod.made() != null || blocked != null) ? requestedAt : takenUpAt;
    }

    public Run takenUp(Instant now) {
        return withTakenUpAt(Objects.requireNonNullElse(startingSince(), now));
    }

    public Run ended(Termination how) {
        Instant end = Objects.requireNonNullElse(how.outcome().finishedAt(), how.at());
        return withTermination(how).withInspection(null).withUsage(usage == null ? null : usage.at(end));
    }
}
