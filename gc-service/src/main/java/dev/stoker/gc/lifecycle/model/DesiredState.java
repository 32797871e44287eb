package dev.stoker.gc.lifecycle.model;

/** What an application is to do next. Only under {@link #RUN} is there an attempt that has not ended. */
public enum DesiredState {
    /** Start an attempt, once the last driver is gone and the backoff is over. */
    START,
    RUN,
    SUSPEND,
    SUCCEED,
    FAIL,
    STOP;

    public boolean ends() {
        return this == SUCCEED || this == FAIL || this == STOP;
    }
}
