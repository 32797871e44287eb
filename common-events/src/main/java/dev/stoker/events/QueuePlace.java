package dev.stoker.events;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where an application stands in its queue. Those that wait are served by priority, then by {@code since}, then by name.
 *
 * @param position from 1, while it waits. The HTTP API counts it for each answer. On the topic it is kept current for the
 *     first ten, and is otherwise what it was on arrival, at most
 * @param since when it joined the queue
 * @param admittedAt when it got its place; absent while it waits
 * @param charge what its driver and executors count as
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
public record QueuePlace(
        String name,
        @Nullable Integer position,
        int priority,
        Instant since,
        @Nullable Instant admittedAt,
        ResourceRequests charge)
        implements QueuePlaceBuilder.With {

    /** The label that names an application's queue. */
    public static final String LABEL = "stoker.dev/queue";

    /** The queue of an application whose label names none that exists. */
    public static final String DEFAULT = "default";
}
