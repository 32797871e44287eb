package dev.stoker.gc.intake;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ways to refuse one request. A sender who gave no id cannot look for an answer, and gets a dead letter too.
 *
 * @param givenId the request id that the sender gave
 */
record Refusals(@Nullable String givenId, Origin origin, Instant now) {
    private static final int MAX_TEXT = 2000;

    String requestId() {
        return givenId == null ? origin.requestId() : givenId;
    }

    Arrival unreadable(String reason) {
        String message = clip(reason);
        return new Arrival.Refused(
                givenId == null ? null : answer(null, null, message, List.of(new Fault("", message, null))), message);
    }

    Arrival invalid(InvalidManifestException e) {
        String message = clip(String.valueOf(e.getMessage()));
        List<Fault> faults = e.faults().stream()
                .map(fault -> new Fault(clip(fault.field()), clip(fault.message()), fault.line()))
                .toList();
        boolean named = Bounds.isName(e.namespace()) && Bounds.isName(e.name());
        RequestAnswered answer = answer(named ? e.namespace() : null, named ? e.name() : null, message, faults);
        return new Arrival.Refused(answer, givenId == null ? message : null);
    }

    private RequestAnswered answer(
            @Nullable String namespace, @Nullable String name, String message, List<Fault> faults) {
        String id = givenId == null ? origin.toString() : givenId;
        return new RequestAnswered(id, namespace, name, now, Result.INVALID, message, faults, List.of(), null);
    }

    private static String clip(String text) {
        return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT - 1) + "…";
    }
}
