package dev.stoker.events;

import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * gc's answer to a request, on the events topic.
 *
 * @param warnings about the manifest, also beside a refusal
 * @param status the application after the decision; absent where there is none, or none any more
 * @param object the same for an object of any other kind
 * @param warningDetails the warnings with field and line; empty in an answer of an earlier release
 */
public record RequestAnswered(
        String requestId,
        @Nullable String namespace,
        @Nullable String name,
        Instant at,
        Result result,
        String message,
        List<Fault> faults,
        List<String> warnings,
        @Nullable ApplicationStatus status,
        @Nullable ObjectStatus object,
        List<Fault> warningDetails)
        implements TopicRecord {

    private static final int MAX_TEXT = 2000;

    /** An answer without the details of its warnings. */
    public RequestAnswered(
            String requestId,
            @Nullable String namespace,
            @Nullable String name,
            Instant at,
            Result result,
            String message,
            List<Fault> faults,
            List<String> warnings,
            @Nullable ApplicationStatus status,
            @Nullable ObjectStatus object) {
        this(requestId, namespace, name, at, result, message, faults, warnings, status, object, List.of());
    }

    /** An answer about an object of any kind, with its status in the field for that kind. */
    public static RequestAnswered about(
            String requestId,
            ObjectKey key,
            Instant at,
            Result result,
            String message,
            List<String> warnings,
            @Nullable Status after) {
        return new RequestAnswered(
                requestId,
                key.namespace(),
                key.name(),
                at,
                result,
                message,
                List.of(),
                warnings,
                after instanceof ApplicationStatus application ? application : null,
                after instanceof ObjectStatus other ? other : null);
    }

    /** An answer about an application, or about nothing that exists. */
    public RequestAnswered(
            String requestId,
            @Nullable String namespace,
            @Nullable String name,
            Instant at,
            Result result,
            String message,
            List<Fault> faults,
            List<String> warnings,
            @Nullable ApplicationStatus status) {
        this(requestId, namespace, name, at, result, message, faults, warnings, status, null);
    }

    public RequestAnswered withFaults(List<Fault> found) {
        return new RequestAnswered(
                requestId, namespace, name, at, result, message, found, warnings, status, object, warningDetails);
    }

    /** The same answer with these warnings in both forms. Their texts are cut as those of a status are. */
    public RequestAnswered withWarnings(List<Fault> found) {
        List<String> lines =
                found.stream().map(warning -> clip(warning.describe())).toList();
        List<Fault> details = found.stream()
                .map(warning -> new Fault(clip(warning.field()), clip(warning.message()), warning.line()))
                .toList();
        return new RequestAnswered(
                requestId, namespace, name, at, result, message, faults, lines, status, object, details);
    }

    private static String clip(String text) {
        return Clipping.head(text, MAX_TEXT);
    }

    /** The status after the decision, whatever the kind. */
    public @Nullable Status after() {
        return status == null ? object : status;
    }

    /** What became of a request. */
    public enum Result {
        /** A new application. */
        CREATED,
        /** The spec was replaced. */
        UPDATED,
        /** It was already as asked. */
        UNCHANGED,
        /** Its idempotency key or request id was seen before; nothing was done again. */
        REPEATED,
        /** A stop, restart, suspend, resume or delete was taken. */
        DONE,
        /** The name is taken, or the application's state or owner does not allow it. */
        CONFLICT,
        NOT_FOUND,
        INVALID
    }
}
