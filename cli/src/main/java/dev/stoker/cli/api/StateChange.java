package dev.stoker.cli.api;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import dev.stoker.events.Reason;
import dev.stoker.events.State;

/** The part of a transition that people are shown. */
public record StateChange(
        String namespace, String name, Instant at, State state, @Nullable Reason reason, String message) {}
