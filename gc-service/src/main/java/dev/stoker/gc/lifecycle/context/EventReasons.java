package dev.stoker.gc.lifecycle.context;

/** The reasons of those history lines from which metrics are drawn. */
public final class EventReasons {
    public static final String DRIVER_CREATED = "DriverCreated";
    public static final String ADMITTED = "Admitted";
    public static final String RESTARTING = "Restarting";

    private EventReasons() {}
}
