package dev.stoker.engine;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.stoker.events.RequestAnswered.Result;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Proof that something was done under an object's key, which outlives the object. A stored format. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({@JsonSubTypes.Type(Receipt.Answered.class), @JsonSubTypes.Type(Receipt.Departed.class)})
public sealed interface Receipt {
    Duration LIFETIME = Duration.ofDays(7);

    Instant expiresAt();

    /**
     * The answer that a request id or an idempotency key got.
     *
     * @param uid the object that it was about
     * @param digest of the manifest that came with an idempotency key
     */
    record Answered(
            Result result,
            String message,
            @Nullable String uid,
            @Nullable String digest,
            Instant expiresAt) implements Receipt {}

    /**
     * An object was removed.
     *
     * @param generation of the custom resource that owned it, which a late request must not run again
     */
    record Departed(long generation, Counters counters, Instant expiresAt) implements Receipt {}
}
