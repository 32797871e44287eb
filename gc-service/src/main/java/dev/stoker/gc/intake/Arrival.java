package dev.stoker.gc.intake;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.TopicRecord;
import dev.stoker.gc.lifecycle.Input;
import org.jspecify.annotations.Nullable;

/** What a record on an input topic turned out to be. */
public sealed interface Arrival {
    /** The reason for refusing a record that may come from a later release. */
    String UNKNOWN_TYPE =
            "this release of gc does not read its type on this topic. Check the type or, during an upgrade, send it again once every gc is upgraded";

    /**
     * An input for the lifecycle.
     *
     * @param record the same as a record that needs no {@link Origin}, to pass on to another partition
     */
    record Understood(Input input, TopicRecord record) implements Arrival {}

    /**
     * Something that cannot be acted on.
     *
     * @param answer for a sender who may be waiting
     * @param deadLetter the reason for a dead letter, unless the answer is sure to be found
     */
    record Refused(
            @Nullable RequestAnswered answer, @Nullable String deadLetter) implements Arrival {}
}
