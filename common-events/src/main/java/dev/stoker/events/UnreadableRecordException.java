package dev.stoker.events;

/** A value that is not the JSON of a record. The message never quotes the value, which may hold secrets. */
public final class UnreadableRecordException extends Exception {
    private static final long serialVersionUID = 1L;

    public UnreadableRecordException(String message) {
        super(message, null, false, false);
    }
}
