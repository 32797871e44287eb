package dev.stoker.spec.sizing;

/** A value that sizes a pod cannot be read. The message names the setting or the field. */
public final class UnreadableSizeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private static final int MAX_QUOTED = 60;

    UnreadableSizeException(String message) {
        super(message);
    }

    UnreadableSizeException(String field, String expected, String found) {
        this(field + ": expected " + expected + ", found \""
                + (found.length() > MAX_QUOTED ? found.substring(0, MAX_QUOTED) + "…" : found) + "\"");
    }

    /** The message, which is never absent. */
    public String reason() {
        return String.valueOf(getMessage());
    }
}
