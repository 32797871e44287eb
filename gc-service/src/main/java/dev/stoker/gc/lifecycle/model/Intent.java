package dev.stoker.gc.lifecycle.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.stoker.events.Reason;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An application's desired state, why it has it, and the times that go with it.
 *
 * @param startedAt when its first driver started, since it last started afresh
 * @param settledAt when it became suspended or final
 * @param deleting whether it is removed as soon as its driver is gone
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
        boolean deleting)
        implements IntentBuilder.With {

    public static Intent afresh(@Nullable Reason reason, String message) {
        return new Intent(DesiredState.START, reason, message, null, null, null, null, false);
    }

    public Intent toward(DesiredState next, @Nullable Reason because, String saying) {
        return new Intent(next, because, saying, null, startedAt, null, null, deleting);
    }

    public Intent retrying(Reason because, String saying, Instant at) {
        return toward(DesiredState.START, because, saying).withNextAttemptAt(at);
    }

    public Intent started(Instant at) {
        return startedAt == null ? withStartedAt(at) : this;
    }

    public @Nullable Instant finishedAt() {
        return desired.ends() ? settledAt : null;
    }
}
