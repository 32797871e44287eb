package dev.stoker.watcher.diagnosis;

import dev.stoker.events.AttemptError;
import dev.stoker.events.Cure;
import org.jspecify.annotations.Nullable;

/** A root cause, and what to change where that is known. */
public record Diagnosis(AttemptError error, @Nullable Cure cure) {

    Diagnosis uncertain() {
        return new Diagnosis(error.withUncertain(true), cure);
    }
}
