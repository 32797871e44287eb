package dev.stoker.engine.intake;

import dev.stoker.engine.Input;
import dev.stoker.events.RequestAnswered;
import org.jspecify.annotations.Nullable;

/** What a record on an input topic turned out to be. */
public sealed interface Parsed {
    /**
     * An input for the engine.
     *
     * @param record the same as a record that needs no {@link Origin}, to pass on to another partition
     */
    record Accepted(Input input, Object record) implements Parsed {}

    /**
     * Something that cannot be acted on.
     *
     * @param answer for a sender who may be waiting
     * @param deadLetter the reason for a dead letter, unless the answer is sure to be found
     */
    record Refused(
            @Nullable RequestAnswered answer, @Nullable String deadLetter) implements Parsed {}
}
