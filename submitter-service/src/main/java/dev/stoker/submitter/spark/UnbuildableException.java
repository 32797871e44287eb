package dev.stoker.submitter.spark;

/** No driver can be built from a workload, now or later. The message is for the user, and may quote a setting's value. */
public final class UnbuildableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnbuildableException(String message) {
        super(message);
    }

    public UnbuildableException(String message, Throwable cause) {
        super(message, cause);
    }
}
