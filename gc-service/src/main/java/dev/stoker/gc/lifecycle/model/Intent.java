package dev.stoker.gc.lifecycle.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.stoker.events.Reason;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An application's desired state, why it has it, and the times that go with it.
 *
 * @param startedAt when its first driver started, since it last started afresh
 * @param settledAt when it became suspended or final
 * @param deleting whether it is removed as soon as its driver is gone
 * @param queuedMillis how long it has waited in queues since {@code startedAt}, which is no run time
 */
@RecordBuilder
public record Intent(
        @JsonProperty("aim") DesiredState desired,
        @Nullable Reason reason,
        String message,
        @Nullable Instant nextAttemptAt,
        @Nullable Instant startedAt,
        @JsonProperty("arrivedAt") @Nullable Instant settledAt,
        @Nullable Instant expiresAt,
        boolean deleting,
        @Nullable Long queuedMillis)
        implements IntentBuilder.With {

    public static Intent afresh(@Nullable Reason reason, String message) {
        return new Intent(DesiredState.START, reason, message, null, null, null, null, false, null);
    }

    public Intent toward(DesiredState next, @Nullable Reason because, String saying) {
        return new Intent(next, because, saying, null, startedAt, null, null, deleting, queuedMillis);
    }

    public Intent retrying(Reason because, String saying, Instant at) {
        return toward(DesiredState.START, because, saying).withNextAttemptAt(at);
    }

    public Intent started(Instant at) {
        return startedAt == null ? withStartedAt(at) : this;
    }

    public Intent afterWaiting(Instant since, Instant now) {
        long waited = Math.max(0, Duration.between(since, now).toMillis());
        return startedAt == null ? this : withQueuedMillis(Objects.requireNonNullElse(queuedMillis, 0L) + waited);
    }

    /** The time from which the limit on its run time counts. */
    public @Nullable Instant runningSince() {
        return startedAt == null || queuedMillis == null ? startedAt : startedAt.plusMillis(queuedMillis);
    }

    public @Nullable Instant finishedAt() {
        return desired.ends() ? settledAt : null;
    }
}
