package dev.stoker.gateway.requests;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Status;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.readmodel.StatusSummary;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Waits for one request's answer, and for the read model to show it.
 *
 * <p>gc commits the answer and the status together, but they are on two topics and arrive in either order. By the time
 * the answer is here the object may even have been removed again, so every status since the request counts.
 */
final class PendingRequest {

    private static final long GONE = Long.MAX_VALUE;

    /** A repeat may describe an object that was removed long ago, which the read model will never show. */
    private static final long REPEAT_GRACE_MILLIS = 1000;

    private final ObjectKey key;
    private final CompletableFuture<Optional<RequestAnswered>> shown = new CompletableFuture<>();
    private final Map<String, Long> revisions = new HashMap<>();
    private boolean removed;
    private @Nullable RequestAnswered answer;

    PendingRequest(ObjectKey key) {
        this.key = key;
    }

    ObjectKey key() {
        return key;
    }

    CompletableFuture<Optional<RequestAnswered>> shown() {
        return shown;
    }

    synchronized void onStatus(StatusChange change) {
        Status status = change.status();
        StatusSummary before = change.before();
        if (before != null && (status == null || !status.uid().equals(before.uid()))) {
            revisions.put(before.uid(), GONE);
            removed = true;
        }
        if (status != null) {
            revisions.merge(status.uid(), status.revision(), Math::max);
        }
        settle();
    }

    /** @param current what the read model holds under the request's name */
    synchronized void onAnswer(RequestAnswered answered, Optional<StatusSummary> current) {
        if (answer != null) {
            return;
        }
        answer = answered;
        current.ifPresent(object -> revisions.merge(object.uid(), object.revision(), Math::max));
        removed |= current.isEmpty();
        if (answered.result() == RequestAnswered.Result.REPEATED) {
            var unused = shown.completeOnTimeout(Optional.of(answered), REPEAT_GRACE_MILLIS, TimeUnit.MILLISECONDS);
        }
        settle();
    }

    private void settle() {
        if (answer != null && isShown(answer)) {
            shown.complete(Optional.of(answer));
        }
    }

    private boolean isShown(RequestAnswered answered) {
        Status status = answered.after();
        return switch (answered.result()) {
            case CONFLICT, NOT_FOUND, INVALID -> true;
            case CREATED, UPDATED, UNCHANGED, REPEATED, DONE ->
                status == null
                        ? removed || answered.result() != RequestAnswered.Result.DONE
                        : revisions.getOrDefault(status.uid(), -1L) >= status.revision();
        };
    }
}
