package dev.stoker.gc.lifecycle.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.stoker.engine.Counters;
import dev.stoker.engine.Transaction;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ExecutorSample;
import dev.stoker.events.Usage;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that gc knows of one application but its spec. Its JSON is a stored format.
 *
 * @param run the current or last attempt. After a replacement it is the predecessor's, until that driver is gone
 * @param earlier the attempts before that one, oldest first
 * @param wakeAt when time alone next changes something
 * @param heldBack why an attempt that is due does not begin
 * @param earlierUsage of all attempts before the current one, listed or not
 * @param seat its claim on a queue
 */
public record Application(
        Definition definition,
        @JsonProperty("course") Intent intent,
        @Nullable Run run,
        List<Attempt> earlier,
        @JsonProperty("tally") RetryCounts retryCounts,
        Counters counters,
        Instant updatedAt,
        @Nullable Instant wakeAt,
        @Nullable String heldBack,
        @Nullable Usage earlierUsage,
        @Nullable List<ExecutorSample> executorTimeline,
        @Nullable Seat seat)
        implements Transaction.Stored {}
