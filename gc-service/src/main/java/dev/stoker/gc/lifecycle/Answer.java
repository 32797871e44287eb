package dev.stoker.gc.lifecycle;

import dev.stoker.events.RequestAnswered.Result;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a request is told; {@code uid} is the application that it is about. */
record Answer(Result result, String message, @Nullable String uid, List<String> warnings) {

    static Answer about(Draft app, Result result, String message) {
        return new Answer(result, message, app.definition.uid(), List.of());
    }

    /** A refusal stays a refusal; anything else is not done again. */
    static Answer repeating(Receipt.Answered first, List<String> warnings) {
        boolean refused = first.result() == Result.CONFLICT || first.result() == Result.NOT_FOUND;
        return new Answer(refused ? first.result() : Result.REPEATED, first.message(), first.uid(), warnings);
    }

    Answer warning(List<String> lines) {
        return new Answer(result, message, uid, lines);
    }

    Receipt receipt(@Nullable String digest, Instant now) {
        return new Receipt.Answered(result, message, uid, digest, now.plus(Receipt.LIFETIME));
    }
}
