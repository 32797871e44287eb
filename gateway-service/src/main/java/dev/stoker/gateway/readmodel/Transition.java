package dev.stoker.gateway.readmodel;

import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One change of an application's state.
 *
 * @param sequence that of the event in its history that made the change; it grows within one uid
 * @param previousState absent for its first state, and where Kafka no longer has the events before
 * @param reason why the last attempt ended, while no other has started
 * @param labels the application's latest
 */
public record Transition(
        String namespace,
        String name,
        String uid,
        long sequence,
        Instant at,
        State state,
        @Nullable State previousState,
        @Nullable Reason reason,
        String message,
        int attempt,
        Map<String, String> labels) {}
