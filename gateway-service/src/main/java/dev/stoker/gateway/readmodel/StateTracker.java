package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the changes of state among one application's events, each of which has the state after it. */
final class StateTracker {

    private static final Map<String, Reason> REASONS =
            Stream.of(Reason.values()).collect(Collectors.toMap(Reason::toString, reason -> reason));

    /** Beside the reasons, the events by which an application enters a state in which it can stay for weeks. */
    private static final Set<String> ENTERING = Set.of("DriverCreated", "DriverRunning", "Succeeded", "Failed");

    private @Nullable State state;
    private @Nullable Reason reason;

    /** Absent before the first event. */
    @Nullable
    State state() {
        return state;
    }

    /** Why the last attempt ended, as of the last event. */
    @Nullable
    Reason reason() {
        return reason;
    }

    /** Takes the next event, and tells whether it changed the state. */
    boolean advance(ApplicationEvent event) {
        boolean changed = state == null ? entersItsState(event) : state != event.state();
        reason = reasonAfter(event, changed);
        state = event.state();
        return changed;
    }

    /** Kafka may have dropped the events before this one: deleting what failed last month is no new failure. */
    private static boolean entersItsState(ApplicationEvent event) {
        boolean lasting = event.state() == State.RUNNING
                || event.state() == State.SUSPENDED
                || event.state().isFinal();
        return !lasting || ENTERING.contains(event.reason()) || REASONS.containsKey(event.reason());
    }

    /** An attempt's end is an event that is named after its reason, unless a request ended it. */
    private @Nullable Reason reasonAfter(ApplicationEvent event, boolean changed) {
        Reason named = REASONS.get(event.reason());
        if (named != null || !changed) {
            return named != null ? named : reason;
        }
        return switch (event.state()) {
            case ACCEPTED, STARTING, RUNNING -> null;
            case RESTARTING ->
                switch (event.reason()) {
                    case "RestartRequested" -> Reason.SUPERSEDED;
                    case "ResumeRequested" -> Reason.SUSPENDED;
                    default -> reason == Reason.SUSPENDED ? reason : Reason.SUPERSEDED;
                };
            case STOPPING ->
                switch (event.reason()) {
                    case "SuspendRequested", "Updated" -> Reason.SUSPENDED;
                    default -> Reason.STOPPED;
                };
            case SUSPENDED, SUCCEEDED, FAILED, STOPPED -> reason;
        };
    }
}
