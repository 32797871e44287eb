package dev.stoker.events;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a driver ended.
 *
 * @param logTail the Spark container's last lines, where it failed
 * @param error the root cause, where one was found
 * @param cure what to change, where that is known
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
public record Outcome(
        Reason reason,
        @Nullable Integer exitCode,
        String message,
        @Nullable Instant finishedAt,
        @Nullable String logTail,
        @Nullable AttemptError error,
        @Nullable Cure cure)
        implements OutcomeBuilder.With {

    /** An outcome without a root cause. */
    public Outcome(
            Reason reason,
            @Nullable Integer exitCode,
            String message,
            @Nullable Instant finishedAt,
            @Nullable String logTail) {
        this(reason, exitCode, message, finishedAt, logTail, null, null);
    }
}
