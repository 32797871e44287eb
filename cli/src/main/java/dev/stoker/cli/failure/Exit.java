package dev.stoker.cli.failure;

/** The exit codes. Scripts rely on the numbers. */
public enum Exit {
    OK(0, "Done; the application succeeded"),
    FAILED(1, "The application failed"),
    INVALID(2, "The command line or a manifest is wrong"),
    STOPPED(3, "The application was stopped or removed before its end"),
    REFUSED(4, "The server refused: not found, not allowed, or in conflict"),
    UNAVAILABLE(5, "The server could not be reached, or could not answer"),
    INTERNAL(70, "A fault in stoker itself"),
    TIMED_OUT(124, "The time of --timeout ran out; the application goes on"),
    OUTPUT_CLOSED(141, "Standard output was closed, as by head");

    private final int code;
    private final String meaning;

    Exit(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    public int code() {
        return code;
    }

    public String meaning() {
        return meaning;
    }

    /** The result of a command that did several things: the first that went wrong. */
    public Exit and(Exit next) {
        return this == OK ? next : this;
    }
}
