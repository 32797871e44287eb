package dev.stoker.gateway.resources.status;

import java.time.Instant;

/**
 * The end of an object that no application stands behind.
 *
 * @param driverKept whether a driver pod is still there
 */
public record Ending(Kind kind, String message, Instant at, boolean driverKept) {

    public Ending(Kind kind, String message, Instant at) {
        this(kind, message, at, false);
    }

    /** Why it is over. */
    public enum Kind {
        /** An operator's driver succeeded. */
        COMPLETED("Completed"),
        /** An operator's driver failed. */
        DRIVER_ERROR("DriverError"),
        /** An operator's driver is gone. */
        DRIVER_DELETED("DriverDeleted"),
        INVALID("Invalid"),
        /** Another application has the name. */
        CONFLICT("Conflict"),
        /** The application is no longer in Kafka. */
        LOST("Lost");

        private final String reason;

        Kind(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }

    public boolean succeeded() {
        return kind == Kind.COMPLETED;
    }

    /** Whether the spec was never run. */
    boolean refused() {
        return kind == Kind.INVALID || kind == Kind.CONFLICT;
    }
}
