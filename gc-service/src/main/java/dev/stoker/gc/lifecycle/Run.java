package dev.stoker.gc.lifecycle;

import dev.stoker.events.AttemptId;
import dev.stoker.events.Outcome;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One attempt: what was ordered for it, and what was reported of it.
 *
 * @param takenUpAt when the submitter first said that the driver is made, or what it waits for
 * @param orderedAt when the order last changed
 * @param blocked why the submitter cannot carry out the order yet
 */
record Run(
        AttemptId id,
        String podName,
        String container,
        Instant requestedAt,
        @Nullable Instant takenUpAt,
        Order order,
        Instant orderedAt,
        @Nullable String blocked,
        Pod pod,
        Fleet fleet,
        @Nullable Ending ending,
        @Nullable Inspection inspection) {

    /** What should become of the driver. It only ever moves down this list. */
    enum Order {
        RUN,
        KEEP,
        KEEP_WITHOUT_EXECUTORS,
        REMOVE,
        FORCE,
        /** The submitter has confirmed that the attempt has no pod and will get none. */
        REMOVED;

        boolean before(Order other) {
            return compareTo(other) < 0;
        }
    }

    /**
     * How it ended.
     *
     * @param at when gc learned or decided it
     * @param observed whether the driver ended by itself; otherwise it may still run
     */
    record Ending(Outcome outcome, Instant at, boolean observed) {}

    /**
     * A look at the pod that a deadline waits for.
     *
     * @param waiting why there has been no usable answer, once that is so
     */
    record Inspection(Instant askedAt, @Nullable String waiting) {}

    static Run requested(AttemptId id, String podName, String container, Instant at) {
        return new Run(id, podName, container, at, null, Order.RUN, at, null, Pod.NONE, Fleet.NONE, null, null);
    }

    boolean removed() {
        return order == Order.REMOVED;
    }

    /** Whether its Spark container has started, and nothing has ended the attempt. */
    boolean running() {
        return order == Order.RUN && ending == null && pod.startedAt() != null;
    }

    /** When its Spark container started; if it never did, when it was requested. */
    Instant start() {
        return Objects.requireNonNullElse(pod.startedAt(), requestedAt);
    }

    Run ordered(Order next, Instant now) {
        return order.before(next)
                ? new Run(
                        id, podName, container, requestedAt, takenUpAt, next, now, null, pod, fleet, ending, inspection)
                : this;
    }

    /** Since when it has waited for the cluster rather than for Stoker. Format version 1 stored no such time. */
    @Nullable
    Instant startingSince() {
        return takenUpAt == null && (pod.made() != null || blocked != null) ? requestedAt : takenUpAt;
    }

    Run takenUp(Instant now) {
        Instant first = Objects.requireNonNullElse(startingSince(), now);
        return new Run(
                id, podName, container, requestedAt, first, order, orderedAt, blocked, pod, fleet, ending, inspection);
    }

    Run blockedBy(@Nullable String why) {
        return new Run(
                id, podName, container, requestedAt, takenUpAt, order, orderedAt, why, pod, fleet, ending, inspection);
    }

    Run with(Pod next) {
        return new Run(
                id,
                podName,
                container,
                requestedAt,
                takenUpAt,
                order,
                orderedAt,
                blocked,
                next,
                fleet,
                ending,
                inspection);
    }

    Run with(Fleet next) {
        return new Run(
                id,
                podName,
                container,
                requestedAt,
                takenUpAt,
                order,
                orderedAt,
                blocked,
                pod,
                next,
                ending,
                inspection);
    }

    Run with(Ending end) {
        return new Run(
                id, podName, container, requestedAt, takenUpAt, order, orderedAt, blocked, pod, fleet, end, null);
    }

    Run with(@Nullable Inspection next) {
        return new Run(
                id, podName, container, requestedAt, takenUpAt, order, orderedAt, blocked, pod, fleet, ending, next);
    }

    Run withoutInspection() {
        return with((Inspection) null);
    }
}
