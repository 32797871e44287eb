package dev.stoker.events;

/** Where an application stands. */
public enum State {
    ACCEPTED,
    STARTING,
    RUNNING,
    STOPPING,
    RESTARTING,
    SUSPENDED,
    SUCCEEDED,
    FAILED,
    STOPPED;

    /** Whether nothing more happens unless someone asks. */
    public boolean isFinal() {
        return this == SUCCEEDED || this == FAILED || this == STOPPED;
    }
}
