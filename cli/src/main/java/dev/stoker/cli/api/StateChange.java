package dev.stoker.cli.api;

import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The part of a transition that people are shown. */
public record StateChange(
        String namespace,
        String name,
        Instant at,
        State state,
        @Nullable Reason reason,
        String message) {}
