package dev.stoker.gc.lifecycle;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.stoker.events.RequestAnswered.Result;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Proof that something was done for an application's name, which outlives the application. A stored format. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({@JsonSubTypes.Type(Receipt.Answered.class), @JsonSubTypes.Type(Receipt.Departed.class)})
public sealed interface Receipt {
    Duration LIFETIME = Duration.ofDays(7);

    Instant expiresAt();

    /**
     * The answer that a request id or an idempotency key got.
     *
     * @param uid the application that it was about
     * @param digest of the spec that came with an idempotency key
     */
    record Answered(
            Result result,
            String message,
            @Nullable String uid,
            @Nullable String digest,
            Instant expiresAt) implements Receipt {}

    /**
     * An application was removed, so a late pod of its attempts is a stray.
     *
     * @param generation of the custom resource that owned it, which a late request must not run again
     */
    record Departed(long generation, Counters counters, Instant expiresAt) implements Receipt {
        static String id(String uid) {
            return "object/" + uid;
        }
    }
}
