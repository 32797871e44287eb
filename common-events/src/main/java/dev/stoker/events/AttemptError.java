package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The root cause of a failed attempt.
 *
 * @param type the exception's class, as the log names it, or Kubernetes' reason, such as {@code OOMKilled}
 * @param message one line; empty for an exception that has none
 * @param location the user's own file and line, as {@code job.py:12}
 * @param hint what to change in the manifest, where the cure is known
 * @param uncertain whether the program only logged it, just before it exited
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
public record AttemptError(
        String type,
        String message,
        @Nullable String location,
        @Nullable String hint,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean uncertain)
        implements AttemptErrorBuilder.With {

    /** A certain cause, without a hint. */
    public AttemptError(String type, String message, @Nullable String location) {
        this(type, message, location, null, false);
    }

    /** In one line and without the hint, as {@code ValueError: no rows (job.py:12)}. */
    public String describe() {
        return type.substring(type.lastIndexOf('.') + 1)
                + (message.isEmpty() ? "" : ": " + message)
                + (location == null ? "" : " (" + location + ")");
    }
}
