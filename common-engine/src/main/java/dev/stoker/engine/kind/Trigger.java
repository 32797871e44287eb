package dev.stoker.engine.kind;

import dev.stoker.engine.Message;

/** Why a kind's controller is called. */
public sealed interface Trigger {
    /** The object is new, or its spec has changed. */
    record SpecApplied() implements Trigger {}

    /** Nothing has happened, but time may have passed. */
    record TimePassed() implements Trigger {}

    /** Someone asks for one of {@link KindNames#actions}. */
    record Action(String name) implements Trigger {}

    /** An object that this one created has a new status, is gone, or was refused. */
    record ChildUpdate(Message.ChildChanged change) implements Trigger {}

    /** Another object has {@link Effects#send sent} something. */
    record Received(Message.Notice notice) implements Trigger {}
}
