package dev.stoker.engine;

import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.spec.Fault;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a request is told; {@code uid} is the object that it is about. */
public record Answer(
        Result result, String message, @Nullable String uid, List<Fault> warnings, List<Fault> faults) {

    public Answer(Result result, String message, @Nullable String uid, List<Fault> warnings) {
        this(result, message, uid, warnings, List.of());
    }

    public Answer(Result result, String message, @Nullable String uid) {
        this(result, message, uid, List.of());
    }

    public Answer withWarnings(List<Fault> found) {
        return new Answer(result, message, uid, found, faults);
    }

    public boolean refuses() {
        return result == Result.CONFLICT || result == Result.NOT_FOUND || result == Result.INVALID;
    }
}
